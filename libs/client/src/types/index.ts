export type * from './accounts';
export type * from './administration';
export type * from './audit';
export type * from './passwords';
export type * from './problem';
