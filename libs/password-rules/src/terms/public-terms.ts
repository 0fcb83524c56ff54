import { KNOWN_TERM_BITS } from '../guessing/bits';
import { Lexicon } from '../guessing/lexicon';
import type { TermFinder } from '../text/term-finder';

const HINT_BITS = 8;

/** Folded words that anyone could look up. */
export interface PublicTerms {
  /** A password that holds one of these is refused. */
  readonly refused: readonly string[];
  /** These are early guesses, but also ordinary: a password needs more than them. */
  readonly hints: readonly string[];
}

/** The terms as cheap words, which catches a short one that is glued to others: `iloveanu`. */
export function earlyGuesses(terms: readonly PublicTerms[], finder: TermFinder): Lexicon {
  const possible = (kind: keyof PublicTerms): string[] =>
    terms.flatMap((each) => each[kind]).filter((word) => finder.couldHold(word));
  return Lexicon.of([possible('hints'), HINT_BITS], [possible('refused'), KNOWN_TERM_BITS]);
}
