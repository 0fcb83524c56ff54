export * from './get-overview';
