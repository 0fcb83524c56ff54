import { type Glyph, isLetter } from '../text/glyphs';
import type { Piece } from './piece';

/** What a guesser pays for each disguise. */
const DISGUISE_BITS = 1;
/** Only entries this cheap are also tried spread out, as in `let-me-in` and `summmer`. */
const SPREAD_BELOW_BITS = 13;
const SHORTEST_REVERSED = 5;
/** Real words take a few dozen steps. Without a limit, `1!1!1!` branches at every character. */
const STEPS_PER_WALK = 100;

/** Folded words with their cost in bits. The sorted array serves as a trie, in far less memory. */
export class Lexicon {
  private readonly words: readonly string[];
  private readonly bits: Float32Array;

  constructor(entries: ReadonlyMap<string, number>) {
    this.words = [...entries.keys()].sort();
    this.bits = Float32Array.from(this.words, (word) => entries.get(word) ?? 0);
  }

  /** Every entry in the password: plain, in leetspeak, spread out or backwards. */
  find(glyphs: readonly Glyph[]): Piece[] {
    const pieces: Piece[] = [];
    if (this.words.length === 0) return pieces;
    for (let origin = 0; origin < glyphs.length; origin++) {
      this.walk(glyphs, origin, 1, pieces);
      this.walk(glyphs, origin, -1, pieces);
    }
    return pieces;
  }

  private walk(glyphs: readonly Glyph[], origin: number, step: 1 | -1, pieces: Piece[]): void {
    let steps = 0;
    /** The words in [low, high) share the `depth` units read so far. */
    const visit = (
      at: number,
      depth: number,
      low: number,
      high: number,
      standIns: number,
      gaps: number,
    ): void => {
      const glyph = glyphs[at];
      if (!glyph || ++steps > STEPS_PER_WALK) return;
      for (const reading of glyph.readings) {
        let from = low;
        let to = high;
        for (let unit = 0; unit < reading.length; unit++) {
          from = this.firstFrom(reading.charCodeAt(unit), depth + unit, from, to);
          to = this.firstFrom(reading.charCodeAt(unit) + 1, depth + unit, from, to);
        }
        if (from === to) continue;

        const length = depth + reading.length;
        const swaps = standIns + (reading === glyph.char ? 0 : 1);
        const bits = this.bits[from] ?? 0;
        if (
          this.words[from]?.length === length &&
          swaps <= length - 2 &&
          (gaps === 0 || (bits < SPREAD_BELOW_BITS && length >= 5)) &&
          (step === 1 || length >= SHORTEST_REVERSED)
        ) {
          const disguises = Math.min(swaps, 2) + Math.min(gaps, 2) + (step === 1 ? 0 : 1);
          const [start, end] = step === 1 ? [origin, at + 1] : [at, origin + 1];
          pieces.push({ kind: 'word', start, end, bits: bits + disguises * DISGUISE_BITS });
        }
        visit(at + step, length, from, to, swaps, gaps);
        const next = glyphs[at + step];
        if (isLetter(glyph) && (next?.kind === 'symbol' || next?.char === glyph.char)) {
          visit(at + 2 * step, length, from, to, swaps, gaps + 1);
        }
      }
    };
    visit(origin, 0, 0, this.words.length, 0, 0);
  }

  /** The first word in [low, high) whose unit at `depth` is `unit` or later. */
  private firstFrom(unit: number, depth: number, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      const word = this.words[middle] ?? '';
      if (depth >= word.length || word.charCodeAt(depth) < unit) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
