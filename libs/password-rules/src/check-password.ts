import type { PasswordStandard, Violation } from '@passledger/domain';
import { KNOWN_TERM_BITS } from './guessing/bits';
import { estimate } from './guessing/estimate';
import { Lexicon } from './guessing/lexicon';
import type { Owner } from './owner';
import { checkShape, normalise } from './shape';
import { factTerms } from './terms/facts';
import { accountNameTerms, personalNameTerms } from './terms/names';
import { organisationTerms } from './terms/organisation';
import { earlyGuesses } from './terms/public-terms';
import { glyphsOf } from './text/glyphs';
import { TermFinder } from './text/term-finder';

/** Up to these lengths, a term in Latin letters counts only as a word of its own. */
const SHORT_NAME = 3;
const SHORT_PUBLIC_TERM = 5;

const MESSAGES = {
  accountName: 'Leave out your account name, even backwards or with characters swapped.',
  personalName: 'Leave out every part of your own name, even backwards or with characters swapped.',
  pattern: 'Too much of this follows the keyboard, counts up or down, or repeats.',
  fact: 'Leave out details that others can look up about you, such as your birth date or phone number.',
  organisation: 'Leave out the name of your organisation and the words that go with it.',
  common:
    'This is too close to what many people choose, and extra digits or symbols do not hide that.',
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
  const finder = new TermFinder(glyphs);
  const guesses = earlyGuesses([facts, organisation], finder);
  const { patterned, common, restsOn, ...reading } = estimate(glyphs, guesses);
  const holdsTerm = (terms: readonly string[]): boolean =>
    finder.any(terms, { shortLatin: SHORT_PUBLIC_TERM, ...reading });
  // A short name inside other text counts only if the rest is weak, as in `Iamtom2026!`.
  const holdsName = (terms: ReadonlySet<string>): boolean => {
    if (finder.any(terms, { shortLatin: SHORT_NAME, ...reading })) return true;
    const short = [...terms].filter((term) => term.length <= SHORT_NAME && finder.couldHold(term));
    return short.length > 0 && restsOn(Lexicon.of([short, KNOWN_TERM_BITS]));
  };
  const advice = (reason: string): string => `${reason} ${passphraseAdvice(standard)}`;

  if (holdsName(accountNameTerms(owner))) {
    violations.push({ code: 'account-name', message: MESSAGES.accountName });
  }
  if (holdsName(personalNameTerms(owner))) {
    violations.push({ code: 'personal-name', message: MESSAGES.personalName });
  }
  if (patterned) violations.push({ code: 'keyboard-pattern', message: advice(MESSAGES.pattern) });

  const reasons = [
    holdsTerm(facts.refused) && MESSAGES.fact,
    holdsTerm(organisation.refused) && MESSAGES.organisation,
    common && advice(MESSAGES.common),
  ].filter(Boolean);
  if (reasons.length > 0) violations.push({ code: 'well-known', message: reasons.join(' ') });
  return violations;
}

function passphraseAdvice({ minGroups }: PasswordStandard): string {
  const extras = ['spaces', 'a number', 'a capital letter'].slice(0, Math.max(1, minGroups - 1));
  return `Try four or more unrelated words, with ${extras.join(' and ')}.`;
}
