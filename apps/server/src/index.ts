export { Background } from './background/background';
export * from './installation';
export * from './rebuild';
export * from './service';
export * from './settings';
export * from './migrate';
