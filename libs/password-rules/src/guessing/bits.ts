/** Two ordinary words and two digits clear this bar; one word and its decorations do not. */
export const ENOUGH_BITS = 27;
/** Three ordinary words always reach the bar; one never does. */
export const WORD_BITS = { least: 11, most: 14 };
/** The cost of a season, a month or a famous phrase. */
export const FAVOURITE_BITS = 9;
/** The cost of a very common word, such as `the` or `my`. */
export const FILLER_BITS = 6;
export const SIGN_IN_WORD_BITS = 4;
/** The cost of the owner's name, or of a public term that is refused. */
export const KNOWN_TERM_BITS = 3;
/** The cost of a word that surrounds a guess, such as `my` or `new` in `my new password`. */
export const FRAMING_BITS = 2;
/** The extra cost of each disguise: leetspeak, a gap or a reversal. */
export const DISGUISE_BITS = 1;
