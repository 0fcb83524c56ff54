/** Two ordinary words and two digits clear this bar; one word and its decorations do not. */
export const ENOUGH_BITS = 27;
/** Three ordinary words always reach the bar; one never does. */
export const WORD_BITS = { least: 11, most: 14 };
/** Seasons, months and famous phrases. */
export const FAVOURITE_BITS = 9;
/** Words such as `the` and `my`. */
export const FILLER_BITS = 6;
export const SIGN_IN_WORD_BITS = 4;
/** The owner's name, or a public term that is refused. */
export const KNOWN_TERM_BITS = 3;
/** `my new` in `my new password`. */
export const FRAMING_BITS = 2;
/** What a guesser pays for each disguise. */
export const DISGUISE_BITS = 1;
