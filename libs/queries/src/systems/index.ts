export * from './preview-requirements';
export * from './systems';
