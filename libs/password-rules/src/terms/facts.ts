import type { Owner } from '../owner';
import { wordsOf } from '../text/fold';
import { datesIn, spellingsOf } from './dates';
import type { PublicTerms } from './public-terms';

/** This much of a phone number identifies it, with or without its country and area codes. */
const TELLING_DIGITS = 6;

/** The terms in public facts: each fact whole, its dates respelled, and parts of long numbers. */
export function factTerms({ publicFacts = [] }: Owner): PublicTerms {
  const terms = publicFacts.flatMap((fact) => {
    const words = wordsOf(fact);
    const whole = words.join('');
    const numbers = whole.match(/\d+/g) ?? [];
    return [
      { refused: [whole, ...numbers.flatMap(tellingParts)], hints: words },
      ...datesIn(fact).map(spellingsOf),
    ];
  });
  return {
    refused: terms.flatMap(({ refused }) => refused),
    hints: terms.flatMap(({ hints }) => hints),
  };
}

function tellingParts(digits: string): string[] {
  return Array.from({ length: digits.length - TELLING_DIGITS + 1 }, (_, start) =>
    digits.slice(start, start + TELLING_DIGITS),
  );
}
