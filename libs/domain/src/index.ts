export * from './envelope';
export * from './policy/policy';
export * from './policy/presets';
export * from './time';
export * from './violation';
