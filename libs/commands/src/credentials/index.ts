export * from './answers';
export * from './chooser';
export * from './expiry-reply';
export * from './generator';
export * from './guard';
export * from './upkeep';
