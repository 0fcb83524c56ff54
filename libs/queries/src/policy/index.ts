export * from './get-policy';
export * from './list-policy-versions';
