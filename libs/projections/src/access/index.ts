export * from './access-index';
export * from './access-reader';
export * from './access-upkeep';
export * from './sources';
