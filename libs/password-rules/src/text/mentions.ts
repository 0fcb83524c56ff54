import { reverse } from './fold';
import { type Glyph, isLetter, isWordBreak } from './glyphs';

const SYLLABIC = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}]/u;
const LATIN = /^[a-z0-9]+$/;
const DIGIT = /\d/;
const LONGEST_GAP = 3;
/** Whoever typed this much of a name has typed the name. It also bounds the work. */
const LONGEST_TERM = 24;
/** From this length on, a term does not turn up across other words by chance. */
const UNMISTAKABLE = 7;

interface Match {
  readonly start: number;
  readonly end: number;
  /** How many letters are written as something else, and how many characters lie between them. */
  readonly standIns: number;
  readonly skipped: number;
}

/** Searches one password for folded terms. */
export class Mentions {
  private readonly places = new Map<string, number[]>();
  private readonly scrambled: boolean;

  constructor(private readonly glyphs: readonly Glyph[]) {
    glyphs.forEach(({ readings }, at) => {
      for (const reading of readings) {
        if (!this.places.get(reading)?.push(at)) this.places.set(reading, [at]);
      }
    });
    this.scrambled = isScrambled(glyphs);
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

  /**
   * Whether the password holds a term forwards or backwards, in leetspeak, doubled or spread out.
   * One of up to `shortLatin` Latin letters counts only as a word of its own.
   */
  any(terms: Iterable<string>, shortLatin: number): boolean {
    return [...new Set(terms)].some((term) => {
      if (!this.couldHold(term)) return false;
      const length = Array.from(term).length;
      const short = length <= (SYLLABIC.test(term) ? 1 : LATIN.test(term) ? shortLatin : 2);
      const backwards = reverse(term);
      const twice = short && length > 1 ? [term + term, term + backwards] : [];
      const forms = [term, backwards, ...twice];
      return forms.some((form) => this.holds(Array.from(form).slice(0, LONGEST_TERM), short));
    });
  }

  private holds(letters: readonly string[], short: boolean): boolean {
    return (this.places.get(letters[0] ?? '') ?? []).some((start) => {
      const match = this.match(letters, start);
      return match !== undefined && this.isMeant(match, letters, short);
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

  /** Tells a disguised term from letters that met by chance. */
  private isMeant(match: Match, letters: readonly string[], short: boolean): boolean {
    const { standIns, skipped } = match;
    const spreadEvenly = skipped >= letters.length - 1;
    if (standIns === letters.length && letters.length < 5) return false;
    if (short) {
      return (letters.length > 3 || skipped === 0 || spreadEvenly) && this.standsAlone(match);
    }
    // Any other match across a gap must fill whole words, or `kettle-onion` would hold Leon.
    return (
      skipped === 0 ||
      spreadEvenly ||
      letters.length >= UNMISTAKABLE ||
      letters.every((letter) => SYLLABIC.test(letter) || DIGIT.test(letter)) ||
      this.standsAlone(match)
    );
  }

  private standsAlone({ start, end, skipped }: Match): boolean {
    const { glyphs } = this;
    const kindAt = (at: number): Glyph['kind'] => glyphs[at]?.kind ?? 'symbol';
    if (this.scrambled) {
      return skipped === 0 && kindAt(start - 1) === 'symbol' && kindAt(end) === 'symbol';
    }
    const endsCapitals =
      end - start > 1 &&
      kindAt(end - 2) === 'capital' &&
      kindAt(end - 1) === 'capital' &&
      kindAt(end) === 'small';
    return isWordBreak(glyphs, start) && (isWordBreak(glyphs, end) || endsCapitals);
  }
}

/** In a random string the case changes all the time, so a change there marks no word. */
function isScrambled(glyphs: readonly Glyph[]): boolean {
  const changes = glyphs.filter(
    ({ kind }, at) =>
      kind !== 'symbol' && at > 0 && glyphs[at - 1]?.kind !== 'symbol' && isWordBreak(glyphs, at),
  ).length;
  return changes >= Math.max(6, glyphs.length / 4);
}
