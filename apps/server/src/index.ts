export * from '@passledger/maintenance';
export { Background } from './background/background';
export * from './service';
export * from './settings';
