import { normalForm } from '@passledger/domain';
import { type Glyph, isWordBreak, textOf } from '../text/glyphs';
import { isEverydayWord } from './dictionary';
import { type Layout, LAYOUTS, withoutShift } from './layouts';
import type { Piece } from './piece';

const LINE_BITS = 4;
const TURN_BITS = 1.5;
const REPEAT_BITS = 2;
const SHORTEST_LINE = 3;

export interface Patterns {
  /** Each pattern at its cost. A repeat is a piece from its second copy on. */
  readonly pieces: readonly Piece[];
  /** For each glyph, whether it is part of a pattern. */
  readonly covered: readonly boolean[];
}

/** Keyboard walks, sequences and repeats, leaving out the ordinary words that look like them. */
export function findPatterns(glyphs: readonly Glyph[], words: readonly Piece[]): Patterns {
  // Full-width letters count as the keys that they stand for; accented ones are keys of their own.
  const keys = glyphs.map(({ typed }) => (typed < '\x80' ? typed : normalForm(typed, 'NFKC')));
  const unshifted = glyphs.map(({ char }) => withoutShift(char));
  const inWord = wordMask(glyphs, words);
  const pieces: Piece[] = [];
  const covered = glyphs.map(() => false);

  const add = (from: number, start: number, end: number, bits: number): void => {
    const repeatsWords = start - from > SHORTEST_LINE;
    const outsideWords = inWord.slice(from, end).filter((inside) => !inside).length;
    if (!repeatsWords && outsideWords < SHORTEST_LINE) return;
    if (isEverydayWord(textOf(glyphs, from, end))) return;
    pieces.push({ kind: 'pattern', start, end, bits });
    covered.fill(true, from, end);
  };
  const found: Found = (start, end, bits) => add(start, start, end, bits);
  for (const layout of LAYOUTS) findWalks(keys, layout, found);
  for (const lines of [2, 3, 4]) findInterleaved(keys, lines, found);
  findRepeats(unshifted, (from, start, end) => add(from, start, end, REPEAT_BITS));
  return { pieces, covered };
}

type Found = (start: number, end: number, bits: number) => void;

/** Marks everyday words such as `desert`. A short one must stand apart: `were` but not `qwere`. */
function wordMask(glyphs: readonly Glyph[], words: readonly Piece[]): boolean[] {
  const mask = glyphs.map(() => false);
  for (const { start, end } of words) {
    const apart = isWordBreak(glyphs, start) && isWordBreak(glyphs, end);
    if (end - start < (apart ? 4 : 5)) continue;
    if (isEverydayWord(textOf(glyphs, start, end))) mask.fill(true, start, end);
  }
  return mask;
}

/** Each longest straight line of neighbouring keys, and each longest walk that turns. */
function findWalks(keys: readonly string[], layout: Layout, found: Found): void {
  let walk = 0;
  let line = 0;
  let turns = 0;
  let heading: number | undefined;
  for (let end = 1; end <= keys.length; end++) {
    const direction = layout.step(keys[end - 1] ?? '', keys[end] ?? '');
    if (heading !== undefined && direction !== heading) {
      if (end - line >= SHORTEST_LINE) found(line, end, LINE_BITS);
      line = end - 1;
      if (direction !== undefined) turns++;
    }
    if (direction === undefined) {
      if (turns > 0 && end - walk >= layout.shortestZigzag) {
        found(walk, end, LINE_BITS + turns * TURN_BITS);
      }
      walk = line = end;
      turns = 0;
    }
    heading = direction;
  }
}

/** Finds interleaved sequences, such as `a1b2c3`, `qpwoei`, `Qq1!Ww2@Ee3#` and `a-b-c`. */
function findInterleaved(keys: readonly string[], lines: number, found: Found): void {
  const goesOn = (at: number): boolean => {
    const [first, second, third] = [keys[at], keys[at + lines], keys[at + 2 * lines]];
    if (first === undefined || second === undefined || third === undefined) return false;
    if (first === second && second === third) return true;
    return LAYOUTS.some((layout) => {
      const direction = layout.step(first, second);
      return direction !== undefined && direction === layout.step(second, third);
    });
  };
  for (let start = 0, end = 0; start < keys.length; start = ++end) {
    while (goesOn(end)) end++;
    if (end - start >= lines) found(start, end + 2 * lines, lines * LINE_BITS);
  }
}

/** Stretches that copy what came `period` characters earlier. */
function findRepeats(
  chars: readonly string[],
  found: (from: number, start: number, end: number) => void,
): void {
  const codes = chars.map((char) => char.codePointAt(0));
  // A stretch with a short period has all its multiples too; reporting it once bounds the work.
  const reportedTo = codes.map(() => 0);
  for (let period = 1; 2 * period - 1 <= codes.length; period++) {
    // The last copy of a longer unit may lack its separator: `kettle-kettle`.
    const shortest = period === 1 ? 2 : period - (period > 3 ? 1 : 0);
    for (let start = period, end = start; start < codes.length; start = ++end) {
      while (end < codes.length && codes[end] === codes[end - period]) end++;
      if (end - start < shortest || (reportedTo[start - period] ?? 0) >= end) continue;
      reportedTo[start - period] = end;
      found(start - period, start, end);
    }
  }
}
