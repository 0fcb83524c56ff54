export * from './event-log';
export * from './store';
export * from './vault-store';
