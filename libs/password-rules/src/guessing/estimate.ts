import { type Glyph, isLetter, textOf } from '../text/glyphs';
import { dictionary } from './dictionary';
import type { Lexicon } from './lexicon';
import { findPatterns } from './patterns';
import type { Piece } from './piece';

/** Two ordinary words and two digits clear this bar; one word and its decorations do not. */
const ENOUGH_BITS = 27;
const ECHO_BITS = 3;
const YEAR_BITS = 4;
/** The share of a password that pieces must explain before they take the blame for it. */
const BLAMED_SHARE = 1 / 3;
const MOSTLY = 0.6;

const SEPARATOR = /[ _.,'-]/;
const ALPHABETIC = /[\p{ASCII}\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Arabic}\p{sc=Hebrew}]/u;

export interface Estimate {
  /** Made mostly of keyboard patterns, or of those and too little else. */
  readonly patterned: boolean;
  /** A common password or word, and too little else. */
  readonly common: boolean;
}

/** Judges a password by the cheapest way to build it from patterns, words and single characters. */
export function estimate(glyphs: readonly Glyph[], earlyGuesses: Lexicon): Estimate {
  const words = priced(glyphs, [...dictionary().find(glyphs), ...earlyGuesses.find(glyphs)]);
  const patterns = findPatterns(glyphs, words);
  const { bits, pieces } = cheapest(glyphs, [...patterns.pieces, ...words, ...years(glyphs)]);

  const counted = glyphs.filter(({ char }, at) => patterns.covered[at] || !SEPARATOR.test(char));
  const patternShare = patterns.covered.filter(Boolean).length / counted.length;
  const weak = bits < ENOUGH_BITS && lengthOf(pieces) >= glyphs.length * BLAMED_SHARE;
  const patterned = patternShare >= (weak ? BLAMED_SHARE : MOSTLY);
  const hasWord = pieces.some(({ kind, start, end }) => kind === 'word' && end - start >= 4);
  return { patterned, common: weak && (hasWord || !patterned) };
}

function cheapest(
  glyphs: readonly Glyph[],
  candidates: readonly Piece[],
): { bits: number; pieces: Piece[] } {
  const endingAt = glyphs.map((): Piece[] => []);
  for (const piece of candidates) endingAt[piece.end - 1]?.push(piece);

  const totals = [0];
  const lastPiece: (Piece | undefined)[] = [undefined];
  characterBits(glyphs).forEach((bits, at) => {
    let best = (totals[at] ?? 0) + bits;
    let choice: Piece | undefined;
    for (const piece of endingAt[at] ?? []) {
      const total = (totals[piece.start] ?? 0) + piece.bits;
      if (total < best) [best, choice] = [total, piece];
    }
    totals.push(best);
    lastPiece.push(choice);
  });

  const pieces: Piece[] = [];
  for (let end = glyphs.length; end > 0; end = lastPiece[end]?.start ?? end - 1) {
    const piece = lastPiece[end];
    if (piece) pieces.push(piece);
  }
  return { bits: totals.at(-1) ?? 0, pieces };
}

/** Digits and symbols before the first letter or after the last are where guessers look first. */
function characterBits(glyphs: readonly Glyph[]): number[] {
  const first = glyphs.findIndex(isLetter);
  const last = glyphs.findLastIndex(isLetter);
  return glyphs.map(({ char, kind }, at) => {
    if (!ALPHABETIC.test(char)) return 8;
    if (kind !== 'digit' && kind !== 'symbol') return kind === 'capital' && at > first ? 5.7 : 4.7;
    if (SEPARATOR.test(char)) return 1;
    return first >= 0 && (at < first || at > last) ? 2 : 3.5;
  });
}

/** Adds what odd capitals cost. A word that came before costs next to nothing the second time. */
function priced(glyphs: readonly Glyph[], words: readonly Piece[]): Piece[] {
  const firstEnd = new Map<string, number>();
  return words.map((word) => {
    const text = textOf(glyphs, word.start, word.end);
    const end = firstEnd.get(text) ?? word.end;
    firstEnd.set(text, end);
    const isEcho = end <= word.start && text.length >= 4;
    return { ...word, bits: (isEcho ? ECHO_BITS : word.bits) + caseBits(glyphs, word) };
  });
}

/** Capitals cost nothing at the start of a word or all through it. */
function caseBits(glyphs: readonly Glyph[], { start, end }: Piece): number {
  const rest = glyphs.slice(start + 1, end);
  const capitals = rest.filter(({ kind }) => kind === 'capital').length;
  return Math.min(capitals, rest.filter(({ kind }) => kind === 'small').length) > 0 ? 2 : 0;
}

function years(glyphs: readonly Glyph[]): Piece[] {
  const digits = glyphs.map(({ char, kind }) => (kind === 'digit' ? char.charAt(0) : ' ')).join('');
  return Array.from(digits.matchAll(/19[4-9]\d|20[0-4]\d/g), ({ index }) => ({
    kind: 'word',
    start: index,
    end: index + 4,
    bits: YEAR_BITS,
  }));
}

function lengthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { start, end }) => sum + end - start, 0);
}
