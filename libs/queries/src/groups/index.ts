export * from './groups';
export * from './list-own-groups';
