import { NOWHERE, ROOT, WordGraph } from '../tables/word-graph';
import { type Glyph, isLetter } from '../text/glyphs';
import { DISGUISE_BITS } from './bits';
import type { Piece } from './piece';

/** Only entries this cheap are also tried spread out, as in `let-me-in` and `summmer`. */
const SPREAD_BELOW_BITS = 13;
const SHORTEST_REVERSED = 5;
/** Real words take a few dozen steps. Without a limit, `1!1!1!` branches at every character. */
const STEPS_PER_WALK = 100;

const STEPS_PER_BIT = 8;

/** Packs a word's cost and its everyday flag (the lowest bit) into one number for the graph. */
export function entryOf(bits: number, everyday = false): number {
  return 2 * Math.round(bits * STEPS_PER_BIT) + Number(everyday);
}

/** Folded words with their cost in bits. */
export class Lexicon {
  constructor(private readonly graph: WordGraph) {}

  /** Lists of words, each with its cost. Where a word is in two, the later list counts. */
  static of(...lists: (readonly [words: readonly string[], bits: number])[]): Lexicon {
    const entries = lists.flatMap(([words, bits]) =>
      words.map((word) => [word, entryOf(bits)] as const),
    );
    return new Lexicon(WordGraph.of(new Map(entries)));
  }

  isEveryday(word: string): boolean {
    return this.graph.valueAt(this.graph.follow(ROOT, word)) % 2 === 1;
  }

  /** Every entry in the password: plain, in leetspeak, spread out or backwards. */
  find(glyphs: readonly Glyph[]): Piece[] {
    return glyphs.flatMap((_, at) => [...this.walk(glyphs, at, 1), ...this.walk(glyphs, at, -1)]);
  }

  /** The entries that begin at `origin`, reading forwards or backwards. */
  private walk(glyphs: readonly Glyph[], origin: number, step: 1 | -1): Piece[] {
    const pieces: Piece[] = [];
    let steps = 0;
    const visit = (
      at: number,
      node: number,
      depth: number,
      standIns: number,
      gaps: number,
    ): void => {
      const glyph = glyphs[at];
      if (!glyph || ++steps > STEPS_PER_WALK) return;
      for (const reading of glyph.readings) {
        const reached = this.graph.follow(node, reading);
        if (reached === NOWHERE) continue;

        const length = depth + reading.length;
        const swaps = standIns + (reading === glyph.char ? 0 : 1);
        const entry = this.graph.valueAt(reached);
        const bits = (entry >> 1) / STEPS_PER_BIT;
        if (
          entry > 0 &&
          swaps <= length - 2 &&
          (gaps === 0 || (bits < SPREAD_BELOW_BITS && length >= 5)) &&
          (step === 1 || length >= SHORTEST_REVERSED)
        ) {
          const disguises = Math.min(swaps, 2) + Math.min(gaps, 2) + (step === 1 ? 0 : 1);
          const [start, end] = step === 1 ? [origin, at + 1] : [at, origin + 1];
          const everyday = entry % 2 === 1;
          const rearranged = gaps > 0 || step < 0;
          const cost = bits + disguises * DISGUISE_BITS;
          pieces.push({ kind: 'word', start, end, bits: cost, everyday, rearranged });
        }
        visit(at + step, reached, length, swaps, gaps);
        const next = glyphs[at + step];
        if (isLetter(glyph) && (next?.kind === 'symbol' || next?.char === glyph.char)) {
          visit(at + 2 * step, reached, length, swaps, gaps + 1);
        }
      }
    };
    visit(origin, ROOT, 0, 0, 0);
    return pieces;
  }
}
