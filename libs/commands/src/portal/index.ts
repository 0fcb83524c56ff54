export * from './acknowledge-policies';
export * from './choose-password';
export * from './report-own-compromise';
export * from './sessions';
export * from './set-security-questions';
export * from './sign-in';
export * from './sign-out';
