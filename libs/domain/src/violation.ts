export const VIOLATION_CODES = [
  'too-short',
  'too-long',
  'invalid-characters',
  'too-few-groups',
  'account-name',
  'personal-name',
  'keyboard-pattern',
  'well-known',
  'reused',
] as const;
export type ViolationCode = (typeof VIOLATION_CODES)[number];

/** One broken rule. The message never repeats any part of the password. */
export interface Violation {
  readonly code: ViolationCode;
  readonly message: string;
}
