import { randomInt } from 'node:crypto';
import type { PasswordStandard } from '@passledger/domain';
import { checkPassword } from './check-password';
import type { Owner } from './owner';

/** These leave out i, l, o and the digits that can be mistaken for letters. */
const LETTERS = 'abcdefghjkmnpqrstuvwxyz';
const DIGITS = '346789';
const DIGIT_COUNT = 2;
const BLOCK = 4;

/**
 * Redrawing a refused password makes the others at most this many times as likely. Adding
 * log2(MAX_DRAWS) bits therefore keeps the promised entropy, whatever the checker refuses.
 */
const MAX_DRAWS = 64;

/**
 * Clauses 14 and 17: a password such as `Kfmx-wqtr-bnhz-pdce-mkwa-47`. Only its first letter is a
 * capital, so it holds all four ASCII groups and can be read aloud without naming cases.
 */
export function generatePassword(
  standard: PasswordStandard,
  entropyBits: number,
  owner: Owner,
): string {
  const blocks = blockSizes(standard, entropyBits + Math.log2(MAX_DRAWS));
  for (let draws = 0; draws < MAX_DRAWS; draws++) {
    const password = [...blocks.map((size) => draw(LETTERS, size)), draw(DIGITS, DIGIT_COUNT)]
      .join('-')
      .replace(/^./, (first) => first.toUpperCase());
    if (checkPassword(password, standard, owner).length === 0) return password;
  }
  throw new Error('No generated password met the password standard.');
}

/** Blocks of four letters, or longer ones where the maximum length leaves no room for hyphens. */
function blockSizes({ minLength, maxLength }: PasswordStandard, bits: number): number[] {
  const fewestLetters = Math.ceil(
    (bits - DIGIT_COUNT * Math.log2(DIGITS.length)) / Math.log2(LETTERS.length),
  );
  const wholeBlocks = Math.max(
    Math.ceil(fewestLetters / BLOCK),
    Math.ceil((minLength - DIGIT_COUNT) / (BLOCK + 1)),
  );
  const room = Math.min(wholeBlocks * (BLOCK + 1), maxLength - DIGIT_COUNT);
  const count = Math.min(Math.floor(room / (BLOCK + 1)), room - fewestLetters);
  if (count < 1) {
    throw new RangeError(`${maxLength} characters cannot hold the entropy that was asked for.`);
  }
  const letters = room - count;
  return Array.from({ length: count }, (_, index) => Math.floor((letters + index) / count));
}

function draw(alphabet: string, length: number): string {
  return Array.from({ length }, () => alphabet.charAt(randomInt(alphabet.length))).join('');
}
