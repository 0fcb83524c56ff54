export * from './composer';
export * from './dispatcher';
export * from './file-transport';
export * from './format-time';
export * from './smtp-transport';
export * from './transport';
