export * from './allowed-hosts';
export * from './backlog';
export * from './delivery-state';
export * from './dispatcher';
export * from './sender';
export * from './signature';
