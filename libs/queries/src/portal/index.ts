export * from './get-overview';
export * from './get-own-person';
