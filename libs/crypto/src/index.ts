export * from './canonical-json';
export * from './digests';
export * from './hashing';
export * from './sealer';
