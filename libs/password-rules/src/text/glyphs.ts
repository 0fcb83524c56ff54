import { fold } from './fold';

/** One character of a folded password. */
export interface Glyph {
  readonly char: string;
  /** The character as typed; empty for the second letter of a ß or the like. */
  readonly typed: string;
  /** The folded character, then each letter that it may stand for. */
  readonly readings: readonly string[];
  readonly kind: 'small' | 'capital' | 'caseless' | 'digit' | 'symbol';
}

/** Leetspeak, then Cyrillic letters that look Latin. */
const STANDS_FOR: Readonly<Record<string, string>> = {
  0: 'o',
  1: 'il',
  2: 'z',
  3: 'e',
  4: 'a',
  5: 's',
  6: 'gb',
  7: 'tl',
  8: 'b',
  9: 'g',
  '@': 'a',
  $: 's',
  '!': 'il',
  '|': 'il',
  '+': 't',
  '(': 'c',
  '<': 'c',
  '#': 'h',
  '€': 'e',
  '£': 'le',
  '¥': 'y',
  '§': 's',
  а: 'a',
  е: 'e',
  о: 'o',
  р: 'p',
  с: 'c',
  х: 'x',
  у: 'y',
};

/** A few ligatures fold to whole sentences; those stay as they are, which bounds the work. */
const LONGEST_FOLD = 3;

export function glyphsOf(password: string): Glyph[] {
  const glyphs: Glyph[] = [];
  for (const typed of password) {
    const folded = Array.from(fold(typed));
    (folded.length > LONGEST_FOLD ? [typed] : folded).forEach((char, index) => {
      glyphs.push({
        char,
        typed: index === 0 ? typed : '',
        readings: [char, ...Array.from(STANDS_FOR[char] ?? '')],
        kind: kindOf(char, typed),
      });
    });
  }
  return glyphs;
}

function kindOf(char: string, typed: string): Glyph['kind'] {
  if (/\p{N}/u.test(char)) return 'digit';
  if (!/\p{L}/u.test(char)) return 'symbol';
  if (/\p{Lu}/u.test(typed)) return 'capital';
  return /\p{Ll}/u.test(char) ? 'small' : 'caseless';
}

export function isLetter(glyph: Glyph | undefined): boolean {
  return glyph !== undefined && glyph.kind !== 'digit' && glyph.kind !== 'symbol';
}

/** Whether a reader would see one word end and another begin just before `index`. */
export function isWordBreak(glyphs: readonly Glyph[], index: number): boolean {
  const before = glyphs[index - 1];
  const after = glyphs[index];
  if (!before || !after || before.kind === 'symbol') return true;
  if (before.kind === 'capital' && after.kind === 'small') return false;
  if (before.kind === 'capital' && after.kind === 'capital') {
    return glyphs[index + 1]?.kind === 'small';
  }
  return before.kind !== after.kind;
}

/** Capitals are ordinary at the start of a word or all through it. */
export function hasOddCapitals(glyphs: readonly Glyph[], start: number, end: number): boolean {
  const has = (wanted: Glyph['kind']): boolean => rest.some(({ kind }) => kind === wanted);
  const rest = glyphs.slice(start + 1, end);
  return has('capital') && has('small');
}

export function textOf(glyphs: readonly Glyph[], start: number, end: number): string {
  return glyphs.slice(start, end).reduce((text, { char }) => text + char, '');
}
