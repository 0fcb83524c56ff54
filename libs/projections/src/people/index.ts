export * from './find-people';
export { entryUuidOf, type Clue } from './keys';
export * from './people';
