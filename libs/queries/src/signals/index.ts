export * from './follow-signals';
export * from './list-signals';
