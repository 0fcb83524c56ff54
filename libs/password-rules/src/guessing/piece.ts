/** A stretch of a password that a guesser would try as one unit. */
export interface Piece {
  readonly kind: 'pattern' | 'word';
  readonly start: number;
  readonly end: number;
  /** Roughly log2 of the guesses that it takes. */
  readonly bits: number;
  /** Whether it is an everyday English word. */
  readonly everyday?: boolean;
  /** Whether it is spread out or backwards. */
  readonly rearranged?: boolean;
}
