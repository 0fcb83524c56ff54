export * from './create-webhook';
export * from './remove-webhook';
export * from './replace-webhook-secret';
export * from './replay-webhook';
export * from './resume-webhook';
export * from './skip-webhook-signal';
export * from './test-webhook';
