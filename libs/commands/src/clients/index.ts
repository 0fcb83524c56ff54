export * from './api-keys';
export * from './create-client';
export * from './revoke-client';
export * from './set-client-address-ranges';
