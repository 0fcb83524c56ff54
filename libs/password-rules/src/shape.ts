import { normalForm, type PasswordStandard, type Violation } from '@passledger/domain';

type Shape = Pick<PasswordStandard, 'minLength' | 'maxLength' | 'minGroups'>;

const GROUPS = [/[a-z]/, /[A-Z]/, /[0-9]/, /[ -/:-@[-`{-~]/, /[^\p{ASCII}\p{Cc}\p{Cs}]/u];
const INVALID = /[\p{Cc}\p{Cs}]/u;

/** NFC joins at most four code points into one, and none takes more than two UTF-16 units. */
const MOST_UNITS_PER_CHARACTER = 8;

/** The one form in which a password is judged and hashed. */
export function normalise(password: string): string {
  return normalForm(password, 'NFC');
}

/** Clauses 13a and 13b: length, characters and groups. Cheap enough for every sign-in. */
export function checkShape(password: string, standard: Shape): Violation[] {
  const { minLength, maxLength, minGroups } = standard;
  // Text that is too long in any form is not worth normalising.
  const hopeless = password.length > maxLength * MOST_UNITS_PER_CHARACTER;
  const text = hopeless ? password : normalise(password);
  const length = hopeless ? Infinity : Array.from(text).length;
  const violations: Violation[] = [];

  if (length < minLength) {
    violations.push({ code: 'too-short', message: `Use at least ${minLength} characters.` });
  }
  if (length > maxLength) {
    violations.push({ code: 'too-long', message: `Use at most ${maxLength} characters.` });
  }
  if (INVALID.test(text)) {
    violations.push({
      code: 'invalid-characters',
      message: 'Leave out tabs, line breaks and other control or incomplete characters.',
    });
  }
  if (GROUPS.filter((group) => group.test(text)).length < minGroups) {
    violations.push({
      code: 'too-few-groups',
      message:
        `Mix at least ${minGroups} of these: small letters (a-z), capitals (A-Z), digits, ` +
        'punctuation or spaces, and other characters such as accented letters or emoji.',
    });
  }
  return violations;
}
