import { CHARACTERS } from '../tables/characters';
import { trigramsOf } from '../tables/trigrams';
import { type Glyph, hasOddCapitals, isLetter, isWordBreak, textOf } from '../text/glyphs';
import { DISGUISE_BITS, WORD_BITS } from './bits';
import type { Piece } from './piece';
import { YEAR } from './years';

/** Word lengths, counted in Latin letters. */
const LENGTH = { least: 4, usual: 8 };
/**
 * Beyond these limits a run is taken for several words, or for random letters (about 7 bits each).
 * The limits are wider beside stock digits such as a year, which suggest a single word.
 */
const LIMITS = {
  plain: { length: 10, bitsPerLetter: 4.4 },
  stock: { length: 20, bitsPerLetter: 5.1 },
};
const EXTRA_BITS = { perLetter: 1.25, most: 6 };
/** The digits that people add to a word: a year, or a count from one. */
const STOCK_DIGITS = new RegExp(`^(${YEAR.source}|1|12|123\\d*)$`);

/** No list has every word and name, so whatever reads as a single one is priced as one. */
export function findUnlistedWords(glyphs: readonly Glyph[], listed: readonly Piece[]): Piece[] {
  return stretches(glyphs).flatMap(([start, end]): Piece[] => {
    const stretch = glyphs.slice(start, end);
    const length = stretch.reduce((sum, glyph) => sum + lettersIn(glyph), 0);
    const rest = textOf(glyphs, 0, start) + textOf(glyphs, end, glyphs.length);
    const limits =
      LIMITS[STOCK_DIGITS.test(rest.replace(/[^\p{L}\p{N}]/gu, '')) ? 'stock' : 'plain'];
    if (length < LENGTH.least || length > limits.length) return [];
    const standIns = stretch.filter((glyph) => !isLetter(glyph)).length;
    if (standIns > length / 2 || hasOddCapitals(glyphs, start, end)) return [];
    if (!isSayable(stretch, limits.bitsPerLetter) || isPhrase(glyphs, start, end, listed))
      return [];
    const extraLetters = Math.max(0, length - LENGTH.usual);
    const extra = Math.min(extraLetters * EXTRA_BITS.perLetter, EXTRA_BITS.most);
    const bits = WORD_BITS.most + extra + Math.min(standIns, 2) * DISGUISE_BITS;
    return [{ kind: 'word', start, end, bits }];
  });
}

/** Each run of letters, and also the span of all runs, which may be one word in leetspeak. */
function stretches(glyphs: readonly Glyph[]): [number, number][] {
  const runs: [number, number][] = [];
  for (let start = 0, end = 1; end <= glyphs.length; end++) {
    if (!isWordBreak(glyphs, end)) continue;
    if (isLetter(glyphs[start])) runs.push([start, end]);
    start = end;
  }
  const [first, last] = [runs[0], runs.at(-1)];
  return first && last && first !== last ? [...runs, [first[0], last[1]]] : runs;
}

/** How many Latin letters carry as much information as this character. */
function lettersIn({ char, kind }: Glyph): number {
  if (kind !== 'caseless') return 1;
  if (/[\p{sc=Han}\p{sc=Hangul}]/u.test(char)) return 3;
  return /\p{sc=Hiragana}/u.test(char) ? 2 : 1.5;
}

/** Whether it reads like a word. Non-ASCII letters do, since password managers avoid them. */
function isSayable(stretch: readonly Glyph[], mostBitsPerLetter: number): boolean {
  if (stretch.every(isLetter) && stretch.some(({ typed }) => typed >= '\x80')) return true;
  const text = stretch.map((glyph) => glyph.readings[isLetter(glyph) ? 0 : 1] ?? ' ').join('');
  if (!/^[a-z]+$/.test(text)) return false;
  const costs = trigramsOf(text).map((trigram) => (CHARACTERS.trigrams[trigram] ?? 0) / 10);
  return costs.reduce((sum, bits) => sum + bits) <= costs.length * mostBitsPerLetter;
}

/** Whether it falls apart into three listed words, or two everyday ones that are not short. */
function isPhrase(
  glyphs: readonly Glyph[],
  start: number,
  end: number,
  listed: readonly Piece[],
): boolean {
  const mostWords = (counts: (word: Piece, length: number) => boolean): number => {
    const words = listed.filter((word) => !word.rearranged && counts(word, word.end - word.start));
    const upTo = new Map([[start, 0]]);
    for (let at = start; at < end; at++) {
      const reach = (to: number, more: number): void => {
        upTo.set(to, Math.max(upTo.get(to) ?? -Infinity, (upTo.get(at) ?? -Infinity) + more));
      };
      if (!isLetter(glyphs[at])) reach(at + 1, 0);
      for (const word of words) if (word.start === at) reach(word.end, 1);
    }
    return upTo.get(end) ?? 0;
  };
  return (
    mostWords((_, length) => length >= 4) >= 3 ||
    mostWords(({ everyday }, length) => everyday === true && length >= 3) >= 3 ||
    mostWords(({ everyday }, length) => everyday === true && length >= 4) >= 2
  );
}
