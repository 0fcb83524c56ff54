export * from './directory-groups';
export * from './directory-people';
