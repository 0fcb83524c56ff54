export * from './assisted-reset';
export * from './change-password';
export * from './check-password';
export * from './collect-issued-password';
export * from './issue-initial-password';
export * from './verify-password';
