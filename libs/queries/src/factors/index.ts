export * from './get-second-factors';
