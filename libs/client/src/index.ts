export type * from './audit-event';
export * from './client';
export * from './errors';
export type * from './event-data';
export type * from './options';
export type { Paged } from './paged';
export type * from './types';
