export { BreachedPasswords } from './breached/breached-passwords';
export { checkPassword } from './check-password';
export { generatePassword } from './generate-password';
export type { Owner } from './owner';
export { checkShape, normalise } from './shape';
export { fold, wordsOf } from './text/fold';
