export * from './assign-staff-roles';
export * from './erase-account';
export * from './import-account';
export * from './import-accounts';
export * from './import-updater';
export * from './lift-lock';
export * from './register-account';
export * from './update-account';
