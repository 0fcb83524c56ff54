import type { Owner } from '../owner';
import { fold, reverse, wordsOf } from '../text/fold';
import { latinSpellings, WHOLE_NAME } from '../text/latin-spellings';

/** Joining words that say nothing about a person when more of the name follows. */
const PARTICLES = new Set(
  'al bin da das de del dem den der di do dos du el la las le los of ten ter the van von zu'.split(
    ' ',
  ),
);

/** The folded forms of an account name: whole, without its digits, and in parts. */
export function accountNameTerms({ accountName = '' }: Owner): Set<string> {
  // The domain of an address is shared by everyone, and `com` is nobody's name.
  const local = accountName.replace(/(?<=.)@.*/, '');
  const whole = wordsOf(local).join('');
  const letters = fold(local).match(/\p{L}+/gu) ?? [];
  return new Set([
    whole,
    ...[...letters, letters.join('')].filter((part) => part.length >= 3),
    ...(whole.match(/\d{5,}/g) ?? []),
  ]);
}

/** The folded forms of a person's name: each part, and the parts run together. */
export function personalNameTerms({ givenName = '', familyName = '' }: Owner): Set<string> {
  const terms = new Set<string>();
  const families = latinSpellings(familyName);
  latinSpellings(givenName).forEach((spelling, index) => {
    const given = wordsOf(spelling);
    const family = wordsOf(families[index] ?? '');
    for (const term of [...partsOf(given), ...partsOf(family), ...runTogether(given, family)]) {
      terms.add(term);
    }
  });
  // A letter that folds to two keeps their order when it is typed backwards: Þóra as aroth.
  for (const part of `${givenName} ${familyName}`.split(/[ -]/)) {
    if (/[æœþ]/i.test(part)) terms.add(wordsOf(reverse(part)).join(''));
  }
  // MacDonald holds Donald.
  for (const part of `${givenName} ${familyName}`.match(/(?<=\p{Ll})\p{Lu}\p{Ll}{3,}/gu) ?? []) {
    terms.add(fold(part));
  }
  return terms;
}

function partsOf(words: readonly string[]): string[] {
  return words.flatMap((word, index) => {
    const next = words[index + 1];
    const joined = next === undefined || PARTICLES.has(next) ? [] : [word + next];
    const isInitial = word.length === 1 && words.length > 1;
    if (isInitial || (next !== undefined && PARTICLES.has(word))) return joined;
    return [word, ...joined, ...(WHOLE_NAME.exec(word)?.slice(2) ?? [])];
  });
}

function runTogether(given: readonly string[], family: readonly string[]): string[] {
  const [first = ''] = given;
  const last = family.at(-1) ?? '';
  return [
    given,
    family,
    [...given, ...family],
    [...family, ...given],
    [first, last],
    [last, first],
  ].map((words) => words.join(''));
}
