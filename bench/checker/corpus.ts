import type { PasswordStandard } from '@passledger/domain';
import type { Random } from './random';

export interface Person {
  readonly accountName: string;
  readonly givenName: string;
  readonly familyName: string;
  readonly publicFacts: readonly string[];
  readonly born: { readonly day: string; readonly month: string; readonly year: string };
  readonly phone: string;
}

/** One way in which people build a password. Its label comes from the way, not from the checker. */
export type Construction = (random: Random, person: Person) => string;

export interface Corpus {
  readonly name: string;
  readonly standard: PasswordStandard;
  readonly person: (random: Random) => Person;
  readonly bad: Readonly<Record<string, Construction>>;
  readonly good: Readonly<Record<string, Construction>>;
}

export const ALPHANUMERIC = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

export function list(words: string): string[] {
  return words.trim().split(/\s+/);
}

/** Reads `Given/Family/account` entries, separated by semicolons. */
export function people(entries: string): (random: Random) => Omit<Person, 'publicFacts'> {
  const names = entries.split(';').map((entry) => entry.trim().split('/'));
  return (random) => {
    const [givenName = '', familyName = '', accountName = `u${random.digits(7)}`] =
      random.pick(names);
    const twoDigits = (most: number): string => String(random.int(1, most)).padStart(2, '0');
    const born = { day: twoDigits(28), month: twoDigits(12), year: String(random.int(1950, 2008)) };
    return { givenName, familyName, accountName, born, phone: `4${random.digits(8)}` };
  };
}

export function capital(word: string): string {
  return word.replace(/^./u, (first) => first.toUpperCase());
}

export function backwards(word: string): string {
  return Array.from(word).reverse().join('');
}

/** Swaps each letter of `letters` for the character in the same place of `standIns`. */
export function swap(word: string, letters: string, standIns: string): string {
  return word.replace(/./gu, (letter) => standIns[letters.indexOf(letter)] ?? letter);
}
