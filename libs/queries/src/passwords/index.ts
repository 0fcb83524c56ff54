export * from './get-claim-owner';
export * from './get-history-window';
export * from './get-password-use';
export * from './list-resets';
