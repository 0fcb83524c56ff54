export * from './announcer';
export * from './scheduled-commands';
export * from './vault-sweep';
