import type { PasswordStandard, Violation } from '@passledger/domain';
import { accountNameTerms, personalNameTerms } from './names';
import type { Owner } from './owner';
import { checkShape, normalise } from './shape';
import { glyphsOf } from './text/glyphs';
import { mentionsAny } from './text/mentions';

/** Clause 13: every rule that the password breaks, one violation for each code. */
export function checkPassword(
  password: string,
  standard: PasswordStandard,
  owner: Owner,
): Violation[] {
  const violations = checkShape(password, standard);
  if (violations.some(({ code }) => code === 'too-long')) return violations;

  const glyphs = glyphsOf(normalise(password));
  if (mentionsAny(glyphs, accountNameTerms(owner))) {
    violations.push({ code: 'account-name', message: 'Leave out your account name.' });
  }
  if (mentionsAny(glyphs, personalNameTerms(owner))) {
    violations.push({ code: 'personal-name', message: 'Leave out your own name.' });
  }
  return violations;
}
