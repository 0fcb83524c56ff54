export * from './api.module';
export * from './open-api';
