export * from './backoff';
export * from './consumer';
export * from './consumer-runner';
export * from './job';
