export * from './bus';
export * from './message';
export * from './refusal-of';
export * from './senders';
