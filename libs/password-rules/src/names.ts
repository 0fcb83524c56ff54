import type { Owner } from './owner';
import { wordsOf } from './text/fold';

/** The folded forms of an account name: whole, and its parts. */
export function accountNameTerms({ accountName = '' }: Owner): Set<string> {
  const words = wordsOf(accountName);
  return new Set([words.join(''), ...words.filter((word) => word.length > 3)]);
}

/** The folded forms of a person's name: each part, and the names run together. */
export function personalNameTerms({ givenName = '', familyName = '' }: Owner): Set<string> {
  const given = wordsOf(givenName);
  const family = wordsOf(familyName);
  return new Set([
    ...[...given, ...family].filter((part) => part.length > 1),
    ...[given, family, [...given, ...family], [...family, ...given]].map((parts) => parts.join('')),
  ]);
}
