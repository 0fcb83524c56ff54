import { normalForm } from '@passledger/domain';

/** Letters that Unicode does not take apart into a base and an accent. */
const PLAIN_SPELLINGS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ŋ: 'ng',
  ə: 'e',
  ς: 'σ',
  ة: 'ه',
  ى: 'ي',
  ی: 'ي',
  ک: 'ك',
  ʻ: "'",
  ʼ: "'",
};

const ASCII = /^\p{ASCII}*$/u;
const MARKS = /[\p{M}\p{Cf}\u0640]/gu;
const KATAKANA = /[ァ-ヶ]/g;
const KATAKANA_TO_HIRAGANA = -0x60;

/** Removes what does not change how a text reads: case, accents, width, invisible characters. */
export function fold(text: string): string {
  if (ASCII.test(text)) return text.toLowerCase();
  const unmarked = normalForm(text, 'NFKD').toLowerCase().replace(MARKS, '');
  return normalForm(unmarked, 'NFC')
    .replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) + KATAKANA_TO_HIRAGANA))
    .replace(/\P{ASCII}/gu, (letter) => PLAIN_SPELLINGS[letter] ?? letter);
}

/** The folded runs of letters and digits. An apostrophe splits too: O'Brien holds Brien. */
export function wordsOf(text: string): string[] {
  return fold(text).match(/[\p{L}\p{N}]+/gu) ?? [];
}

export function reverse(text: string): string {
  return Array.from(text).reverse().join('');
}
