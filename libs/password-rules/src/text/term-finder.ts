import { reverse } from './fold';
import { type Glyph, hasOddCapitals, isLetter, isWordBreak } from './glyphs';

const SYLLABIC = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}]/u;
const LATIN = /^[a-z0-9]+$/;
const DIGIT = /\d/;
const SEPARATOR = /[ _.-]/;
const LONGEST_GAP = 3;
/** Only this many letters of a term need to match, which also bounds the work. */
const LONGEST_TERM = 24;
/** From this length on, a term does not turn up across other words by chance. */
const UNMISTAKABLE = 7;
const FEW_LETTERS = 4;

interface Stretch {
  readonly start: number;
  readonly end: number;
}

interface Match extends Stretch {
  /** How many letters are written as something else, and how many characters lie between them. */
  readonly standIns: number;
  readonly skipped: number;
}

/** How strictly a term is looked for. */
export interface Search {
  /** A term of up to this many Latin letters counts only as a word of its own. */
  readonly shortLatin: number;
  /** The password looks random, so a change in the kind of character is no word break. */
  readonly scrambled: boolean;
  /** A short term inside one of these words does not count: `j4p4n` does not hold An. */
  readonly plainWords: readonly Stretch[];
}

/** Searches one password for folded terms. */
export class TermFinder {
  private readonly places = new Map<string, number[]>();

  constructor(private readonly glyphs: readonly Glyph[]) {
    glyphs.forEach(({ readings }, at) => {
      for (const reading of readings) {
        if (!this.places.get(reading)?.push(at)) this.places.set(reading, [at]);
      }
    });
  }

  /** A quick test that rules out most terms: the password must have each of their letters. */
  couldHold(term: string): boolean {
    let seen = 0;
    for (const letter of term) {
      if (!this.places.has(letter)) return false;
      if (++seen === LONGEST_TERM) break;
    }
    return seen > 0;
  }

  /** Whether the password holds a term forwards or backwards, in leetspeak, doubled or spread out. */
  any(terms: Iterable<string>, { shortLatin, scrambled, plainWords }: Search): boolean {
    return [...new Set(terms)].some((term) => {
      if (!this.couldHold(term)) return false;
      const length = Array.from(term).length;
      const short = length <= (SYLLABIC.test(term) ? 1 : LATIN.test(term) ? shortLatin : 2);
      const backwards = reverse(term);
      const twice = short && length > 1 ? [term + term, term + backwards] : [];
      const forms = [term, backwards, ...twice];
      return forms.some((form) => {
        const letters = Array.from(form).slice(0, LONGEST_TERM);
        const isApart = (match: Match): boolean =>
          !plainWords.some((word) => this.isInside(match, word)) &&
          (scrambled
            ? this.standsOut(match, form !== backwards || form === term)
            : this.standsAlone(match));
        return (this.places.get(letters[0] ?? '') ?? []).some((start) => {
          const match = this.match(letters, start);
          return (
            match !== undefined &&
            !(scrambled && this.isFarFetched(match, letters)) &&
            isMeant(match, letters, short, isApart)
          );
        });
      });
    });
  }

  private match(letters: readonly string[], start: number): Match | undefined {
    const { glyphs } = this;
    let [end, standIns, skipped] = [start, 0, 0];
    for (const letter of letters) {
      for (let gap = 0; !glyphs[end]?.readings.includes(letter); gap++, skipped++, end++) {
        const glyph = glyphs[end];
        if (!glyph || gap === LONGEST_GAP) return undefined;
        const skippable = isLetter(glyph)
          ? glyph.char === glyphs[end - 1]?.char
          : glyph.kind === 'symbol' || !DIGIT.test(letter);
        if (!skippable) return undefined;
      }
      if (glyphs[end++]?.char !== letter) standIns++;
    }
    while (skipped > 0 && glyphs[end]?.char === glyphs[end - 1]?.char) end++;
    return { start, end, standIns, skipped };
  }

  /** The word must have letters of its own, or `Tom8` would pass for `tomb`. */
  private isInside({ start, end }: Match, word: Stretch): boolean {
    if (word.start > start || word.end < end) return false;
    return [...this.glyphs.slice(word.start, start), ...this.glyphs.slice(end, word.end)].some(
      isLetter,
    );
  }

  /** Random characters often hold a few letters in leetspeak and one more disguise. */
  private isFarFetched(
    { start, end, standIns, skipped }: Match,
    letters: readonly string[],
  ): boolean {
    const disguisedTwice = standIns > 0 && (skipped > 0 || hasOddCapitals(this.glyphs, start, end));
    return disguisedTwice && letters.length <= FEW_LETTERS;
  }

  /** In a random-looking password, a shorter term must be set off more clearly to count. */
  private standsOut(match: Match, forwards: boolean): boolean {
    const { start, end, standIns, skipped } = match;
    const { glyphs } = this;
    const length = end - start - skipped;
    const edges = [glyphs[start - 1], glyphs[end]].flatMap((glyph) => glyph ?? []);
    const fenced = edges.every(({ kind }) => kind === 'symbol');
    const plain = forwards && standIns === 0 && !hasOddCapitals(glyphs, start, end);
    if (skipped > 0) return length > 2 && fenced && standIns === 0;
    if (length > 2) return (fenced && standIns <= length - 2) || (plain && this.standsAlone(match));
    const paired = length > 1 && fenced && edges[0]?.char === edges[1]?.char;
    return plain && (paired || edges.every(({ char }) => SEPARATOR.test(char)));
  }

  private standsAlone({ start, end }: Match): boolean {
    const { glyphs } = this;
    const kindAt = (at: number): Glyph['kind'] => glyphs[at]?.kind ?? 'symbol';
    const endsCapitals =
      end - start > 1 &&
      kindAt(end - 2) === 'capital' &&
      kindAt(end - 1) === 'capital' &&
      kindAt(end) === 'small';
    return isWordBreak(glyphs, start) && (isWordBreak(glyphs, end) || endsCapitals);
  }
}

/** Tells a disguised term from letters that met by chance. */
function isMeant(
  match: Match,
  letters: readonly string[],
  short: boolean,
  isApart: (match: Match) => boolean,
): boolean {
  const { standIns, skipped } = match;
  const spreadEvenly = skipped >= letters.length - 1;
  if (standIns === letters.length && letters.length <= FEW_LETTERS) return false;
  if (short) return (letters.length > 3 || skipped === 0 || spreadEvenly) && isApart(match);
  // Any other match across a gap must fill whole words, or `kettle-onion` would hold Leon.
  return (
    skipped === 0 ||
    spreadEvenly ||
    letters.length >= UNMISTAKABLE ||
    letters.every((letter) => SYLLABIC.test(letter) || DIGIT.test(letter)) ||
    isApart(match)
  );
}
