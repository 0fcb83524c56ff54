import { type Glyph, hasOddCapitals, isLetter, textOf } from '../text/glyphs';
import { ENOUGH_BITS, FILLER_BITS } from './bits';
import { dictionary } from './dictionary';
import { FIRST_GUESSES, FRAMING } from './first-guesses';
import type { Lexicon } from './lexicon';
import { findPatterns } from './patterns';
import type { Piece } from './piece';
import { findUnlistedWords } from './unlisted-words';
import { findYears } from './years';

const ODD_CAPITALS_BITS = 2;
const ECHO_BITS = 3;
/** A password is refused for its words or patterns only if they make up this share of it. */
const BLAMED_SHARE = 1 / 3;
const MOSTLY = 0.6;
const SCRAMBLED = { bits: 40, strayLetters: 4, changesPerCharacter: 1 / 4 };

const SEPARATOR = /[ _.,'-]/;
const ALPHABETIC = /[\p{ASCII}\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}\p{sc=Arabic}\p{sc=Hebrew}]/u;

export interface Estimate {
  /** Made mostly of keyboard patterns, or of those and too little else. */
  readonly patterned: boolean;
  /** A common password or word, and too little else. */
  readonly common: boolean;
  /** Strong and without words, as from a password manager. */
  readonly scrambled: boolean;
  /** Its everyday words that have no separator inside and no odd capitals. */
  readonly plainWords: readonly Piece[];
  /** Whether the password is weak for a guesser who knows these terms. */
  readonly restsOn: (terms: Lexicon) => boolean;
}

/** Judges a password by the cheapest way to build it from patterns, words and single characters. */
export function estimate(glyphs: readonly Glyph[], earlyGuesses: Lexicon): Estimate {
  const listed = dictionary().find(glyphs);
  const early = [...FIRST_GUESSES.find(glyphs), ...earlyGuesses.find(glyphs)];
  const words = priced(glyphs, [
    ...listed,
    ...early,
    ...framing(glyphs, outsideWords(early, listed)),
    ...findUnlistedWords(glyphs, listed),
  ]);
  const patterns = findPatterns(glyphs, words);
  const candidates = [...patterns.pieces, ...words, ...findYears(glyphs)];
  const { bits, pieces } = cheapest(glyphs, candidates);

  const counted = glyphs.filter(({ char }, at) => patterns.covered[at] || !SEPARATOR.test(char));
  const patternShare = patterns.covered.filter(Boolean).length / counted.length;
  const weak = bits < ENOUGH_BITS && lengthOf(pieces) >= glyphs.length * BLAMED_SHARE;
  const patterned = patternShare >= (weak ? BLAMED_SHARE : MOSTLY);
  const hasWord = pieces.some(({ kind, start, end }) => kind === 'word' && end - start >= 4);
  return {
    patterned,
    common: weak && (hasWord || !patterned),
    scrambled: bits >= SCRAMBLED.bits && isJumbled(glyphs, pieces),
    plainWords: pieces.filter(
      ({ everyday, start, end }) =>
        everyday &&
        !hasOddCapitals(glyphs, start, end) &&
        !SEPARATOR.test(textOf(glyphs, start, end)),
    ),
    restsOn(terms) {
      const found = outsideWords(terms.find(glyphs), listed);
      if (found.length === 0) return false;
      const known = cheapest(glyphs, [...candidates, ...found, ...framing(glyphs, found)]);
      return known.bits < ENOUGH_BITS && known.pieces.some((piece) => found.includes(piece));
    },
  };
}

/** Leaves out the `pass` of `compass` and the `li` of `lion`. */
function outsideWords(pieces: readonly Piece[], listed: readonly Piece[]): Piece[] {
  const holds = (word: Piece, { start, end }: Piece): boolean =>
    word.start <= start && word.end >= end && word.end - word.start > end - start;
  return pieces.filter((piece) => !listed.some((word) => word.everyday && holds(word, piece)));
}

/** A guesser who tries `password` or a name tries the words that go with it next. */
function framing(glyphs: readonly Glyph[], guesses: readonly Piece[]): Piece[] {
  return guesses.some(({ bits }) => bits <= FILLER_BITS) ? FRAMING.find(glyphs) : [];
}

/** Whether it looks random: the kind of character changes often, and little of it is words. */
function isJumbled(glyphs: readonly Glyph[], pieces: readonly Piece[]): boolean {
  const words = pieces.filter(
    ({ start, end, everyday }) =>
      end - start >= (everyday ? 3 : 5) && !hasOddCapitals(glyphs, start, end),
  );
  const stray = glyphs.filter(
    (glyph, at) => isLetter(glyph) && !words.some(({ start, end }) => start <= at && at < end),
  );
  const changes = glyphs.filter(({ kind }, at) => at > 0 && kind !== glyphs[at - 1]?.kind);
  return (
    stray.length >= SCRAMBLED.strayLetters &&
    lengthOf(words) < glyphs.length * MOSTLY &&
    changes.length >= glyphs.length * SCRAMBLED.changesPerCharacter
  );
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
    const caseBits = hasOddCapitals(glyphs, word.start, word.end) ? ODD_CAPITALS_BITS : 0;
    return { ...word, bits: (isEcho ? ECHO_BITS : word.bits) + caseBits };
  });
}

function lengthOf(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { start, end }) => sum + end - start, 0);
}
