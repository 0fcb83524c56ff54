export * from './get-dashboard';
export * from './get-metrics';
export * from './get-readiness';
