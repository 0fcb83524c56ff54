export * from './change-system-owner';
export * from './grant-system-access';
export * from './owner';
export * from './register-system';
export * from './set-system-requirements';
export * from './withdraw-system-access';
