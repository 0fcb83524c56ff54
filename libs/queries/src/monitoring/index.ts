export * from './get-dashboard';
export * from './get-metrics';
export * from './get-readiness';
export * from './list-trends';
