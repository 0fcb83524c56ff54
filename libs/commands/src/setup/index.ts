export * from './set-up';
export * from './set-up-links';
