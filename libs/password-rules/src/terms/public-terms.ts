/** Folded words that anyone could look up. */
export interface PublicTerms {
  /** A password that holds one of these is refused. */
  readonly refused: readonly string[];
  /** These are early guesses, but also ordinary: a password needs more than them. */
  readonly hints: readonly string[];
}
