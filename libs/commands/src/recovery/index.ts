export * from './recover-password';
export * from './request-recovery';
