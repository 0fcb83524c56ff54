import type { Glyph } from '../text/glyphs';
import { isEverydayWord } from './dictionary';
import { type Layout, LAYOUTS } from './layouts';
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
export function findPatterns(glyphs: readonly Glyph[]): Patterns {
  // Full-width letters count as the keys that they stand for; accented ones are keys of their own.
  const keys = glyphs.map(({ typed }) => (typed < '\x80' ? typed : typed.normalize('NFKC')));
  const chars = glyphs.map(({ char }) => char);
  const inWord = wordMask(glyphs);
  const pieces: Piece[] = [];
  const covered = glyphs.map(() => false);

  const add = (from: number, start: number, end: number, bits: number): void => {
    if (inWord.slice(from, end).filter((inside) => !inside).length < SHORTEST_LINE) return;
    if (isEverydayWord(chars.slice(from, end).join(''))) return;
    pieces.push({ kind: 'pattern', start, end, bits });
    covered.fill(true, from, end);
  };
  for (const layout of LAYOUTS) {
    findWalks(keys, layout, (start, end, bits) => add(start, start, end, bits));
  }
  findInterleaved(keys, (start, end) => add(start, start, end, 2 * LINE_BITS));
  findRepeats(chars, (from, start, end) => add(from, start, end, REPEAT_BITS));
  return { pieces, covered };
}

type Found = (start: number, end: number, bits: number) => void;

/** Marks the everyday words that stand apart, such as the first two in `Desert-were-1234`. */
function wordMask(glyphs: readonly Glyph[]): boolean[] {
  const mask = glyphs.map(() => false);
  for (let start = 0, end = 1; start < glyphs.length; start = end++) {
    if (glyphs[start]?.kind !== 'small' && glyphs[start]?.kind !== 'capital') continue;
    while (glyphs[end]?.kind === 'small') end++;
    const word = glyphs
      .slice(start, end)
      .map(({ char }) => char)
      .join('');
    if (word.length > SHORTEST_LINE && isEverydayWord(word)) mask.fill(true, start, end);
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

/** Two lines typed turn about, as in `a1b2c3`, `aabbcc` and `qpwoei`, or one spread out: `a-b-c`. */
function findInterleaved(
  keys: readonly string[],
  found: (start: number, end: number) => void,
): void {
  const goesOn = (at: number): boolean => {
    const [first, second, third] = [keys[at], keys[at + 2], keys[at + 4]];
    if (first === undefined || second === undefined || third === undefined) return false;
    if (first === second && second === third) return true;
    return LAYOUTS.some((layout) => {
      const direction = layout.step(first, second);
      return direction !== undefined && direction === layout.step(second, third);
    });
  };
  for (let start = 0, end = 0; start < keys.length; start = ++end) {
    while (goesOn(end)) end++;
    if (end - start >= 2) found(start, end + 4);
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
