import { reverse } from './fold';
import { type Glyph, isLetter, isWordBreak } from './glyphs';

const SYLLABIC = /[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}]/u;
const LATIN = /^[a-z0-9]+$/;
const DIGIT = /\d/;
const LONGEST_GAP = 3;
/** Whoever typed this much of a name has typed the name. It also bounds the work. */
const LONGEST_TERM = 24;

/**
 * Whether the password holds one of the folded terms: forwards or backwards, in leetspeak, with
 * its letters doubled or with separators between them.
 */
export function mentionsAny(
  glyphs: readonly Glyph[],
  terms: Iterable<string>,
  shortLatin: number,
): boolean {
  const present = new Set(glyphs.flatMap((glyph) => glyph.readings));
  for (const term of terms) {
    const letters = Array.from(term).slice(0, LONGEST_TERM);
    if (term === '' || !letters.every((letter) => present.has(letter))) continue;
    const short = isShort(term, shortLatin);
    const forms = [term, reverse(term), ...(short && letters.length > 1 ? [term + term] : [])];
    for (const form of forms) {
      const wanted = Array.from(form).slice(0, LONGEST_TERM);
      if (glyphs.some((_, start) => spells(glyphs, start, wanted, short))) return true;
    }
  }
  return false;
}

/** A short term turns up inside other words by chance, so it counts only as a word of its own. */
function isShort(term: string, shortLatin: number): boolean {
  const length = Array.from(term).length;
  if (SYLLABIC.test(term)) return length < 2;
  return length <= (LATIN.test(term) ? shortLatin : 2);
}

function spells(
  glyphs: readonly Glyph[],
  start: number,
  letters: readonly string[],
  short: boolean,
): boolean {
  let end = start;
  let standIns = 0;
  let skipped = 0;
  for (const letter of letters) {
    for (let gap = 0; !glyphs[end]?.readings.includes(letter); gap++, skipped++, end++) {
      const glyph = glyphs[end];
      if (!glyph || end === start || gap === LONGEST_GAP) return false;
      const separates = glyph.kind === 'symbol' || (glyph.kind === 'digit' && !DIGIT.test(letter));
      const doubles = isLetter(glyph) && glyph.char === glyphs[end - 1]?.char;
      if (!separates && !doubles) return false;
    }
    if (glyphs[end++]?.char !== letter) standIns++;
  }
  if (standIns === letters.length && letters.length < 5) return false;
  if (!short && skipped === 0) return true;

  // A spread-out match must fill whole words, or `kettle-onion` would hold Leon.
  const spreadEvenly = skipped >= letters.length - 1;
  if (letters.length <= 3 && short && skipped > 0 && !spreadEvenly) return false;
  while (skipped > 0 && glyphs[end]?.char === glyphs[end - 1]?.char) end++;
  if (!short && (spreadEvenly || letters.length >= 7 || SYLLABIC.test(letters.join(''))))
    return true;
  return isWordBreak(glyphs, start) && isWordBreak(glyphs, end);
}
