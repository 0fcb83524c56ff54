export * from './amend-policy';
