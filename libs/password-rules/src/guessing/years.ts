import type { Glyph } from '../text/glyphs';
import type { Piece } from './piece';

export const YEAR = /19[4-9]\d|20[0-4]\d/g;
const YEAR_BITS = 4;

export function findYears(glyphs: readonly Glyph[]): Piece[] {
  const digits = glyphs.map(({ char, kind }) => (kind === 'digit' ? char.charAt(0) : ' ')).join('');
  return Array.from(digits.matchAll(YEAR), ({ index }) => ({
    kind: 'word',
    start: index,
    end: index + 4,
    bits: YEAR_BITS,
  }));
}
