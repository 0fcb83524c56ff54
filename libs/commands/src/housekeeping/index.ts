export * from './timed-duties';
export * from './vault-sweep';
