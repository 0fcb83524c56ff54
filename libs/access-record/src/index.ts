export * from './access-record';
export * from './row-store';
export * from './last-uses';
export * from './row';
