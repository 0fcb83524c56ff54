export * from './event-log';
export * from './store';
export * from './vault-store';
export * from './data-folder';
export * from './durable-file';
export * from './open-store';
export * from './paging';
export * from './sqlite/sqlite-store';
