export * from './ldap-door';
export * from './settings';
export { isBaseDn } from './tree/directory-tree';
