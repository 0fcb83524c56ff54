import type { PasswordStandard, Violation } from '@passledger/domain';
import { estimate } from './guessing/estimate';
import type { Owner } from './owner';
import { checkShape, normalise } from './shape';
import { factTerms } from './terms/facts';
import { accountNameTerms, personalNameTerms } from './terms/names';
import { organisationTerms } from './terms/organisation';
import { earlyGuesses } from './terms/public-terms';
import { glyphsOf } from './text/glyphs';
import { Mentions } from './text/mentions';

/** Up to these lengths, a term in Latin letters counts only as a word of its own. */
const SHORT_NAME = 3;
const SHORT_PUBLIC_TERM = 5;

const MESSAGES = {
  accountName: 'Leave out your account name, even backwards or with characters swapped.',
  personalName: 'Leave out every part of your own name, even backwards or with characters swapped.',
  pattern:
    'Too much of this follows the keyboard, counts up or down, or repeats. Try several unrelated words.',
  fact: 'Leave out details that others can look up about you, such as your birth date or phone number.',
  organisation: 'Leave out the name of your organisation and the words that go with it.',
  common:
    'This is too close to what many people choose, and extra digits or symbols do not hide that. ' +
    'Try three or more unrelated words.',
};

/** Clause 13: every rule that the password breaks, one violation for each code. */
export function checkPassword(
  password: string,
  standard: PasswordStandard,
  owner: Owner,
): Violation[] {
  const violations = checkShape(password, standard);
  // The maximum length is what bounds the work below.
  if (violations.some(({ code }) => code === 'too-long')) return violations;

  const glyphs = glyphsOf(normalise(password));
  const facts = factTerms(owner);
  const organisation = organisationTerms(standard);
  const mentions = new Mentions(glyphs);
  const { patterned, common } = estimate(glyphs, earlyGuesses([facts, organisation], mentions));

  if (mentions.any(accountNameTerms(owner), SHORT_NAME)) {
    violations.push({ code: 'account-name', message: MESSAGES.accountName });
  }
  if (mentions.any(personalNameTerms(owner), SHORT_NAME)) {
    violations.push({ code: 'personal-name', message: MESSAGES.personalName });
  }
  if (patterned) violations.push({ code: 'keyboard-pattern', message: MESSAGES.pattern });

  const reasons = [
    mentions.any(facts.refused, SHORT_PUBLIC_TERM) && MESSAGES.fact,
    mentions.any(organisation.refused, SHORT_PUBLIC_TERM) && MESSAGES.organisation,
    common && MESSAGES.common,
  ].filter(Boolean);
  if (reasons.length > 0) violations.push({ code: 'well-known', message: reasons.join(' ') });
  return violations;
}
