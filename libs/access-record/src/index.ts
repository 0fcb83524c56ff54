export * from './access-record';
export * from './journal';
export * from './last-uses';
export * from './row';
