export * from './bus';
export * from './caller';
export * from './message';
export * from './recorded';
export * from './recorder';
export * from './refusal-of';
export * from './senders';
export * from './providers';
