import { Lexicon } from '../guessing/lexicon';
import type { Mentions } from '../text/mentions';

const REFUSED_BITS = 3;
const HINT_BITS = 8;

/** Folded words that anyone could look up. */
export interface PublicTerms {
  /** A password that holds one of these is refused. */
  readonly refused: readonly string[];
  /** These are early guesses, but also ordinary: a password needs more than them. */
  readonly hints: readonly string[];
}

/** The terms as cheap words, which catches a short one that is glued to others: `iloveanu`. */
export function earlyGuesses(terms: readonly PublicTerms[], mentions: Mentions): Lexicon {
  const priced = (words: string[], bits: number): [string, number][] =>
    words.filter((word) => mentions.couldHold(word)).map((word) => [word, bits]);
  return new Lexicon(
    new Map([
      ...priced(
        terms.flatMap(({ hints }) => hints),
        HINT_BITS,
      ),
      ...priced(
        terms.flatMap(({ refused }) => refused),
        REFUSED_BITS,
      ),
    ]),
  );
}
