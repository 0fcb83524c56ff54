import { sha256 } from '@passledger/crypto';
import type { Contact, Person } from '@passledger/domain';
import type { Keyring } from '@passledger/ledger';
import { fold, wordsOf } from '@passledger/password-rules';

/** `mail` is either address. `name` is any words of the given and family names, in any order. */
export interface Clue {
  readonly by: 'mail' | 'name' | 'entryUuid' | 'uidNumber' | 'gidNumber';
  readonly value: string | number;
}

/** In hex digits. At 80 bits, no two values of one installation share a key. */
export const KEY_LENGTH = 20;

/** These scripts put no space between names, so each character counts as a word. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hangul}]|[^\p{sc=Han}\p{sc=Hangul}]+/gu;

/** A person fits a clue if they have all of its keys. Text with no words has no keys, and fits no one. */
export function keysOfClue(keyring: Keyring, { by, value }: Clue): string[] {
  const text = String(value);
  const terms = by === 'name' ? nameWords(text) : [fold(text).trim()];
  return [...new Set(terms)].map((term) =>
    keyring.idFor(`people-${by}`, term).slice(0, KEY_LENGTH),
  );
}

/**
 * The key of that very address, letter case aside. A clue's key will not do to identify an account,
 * because look-alike addresses share it.
 */
export function keyOfAddress(keyring: Keyring, kind: keyof Contact, address: string): string {
  // The Kelvin sign also has `k` as its lower case, but it is not that letter's capital.
  const lowered = address.replace(/\p{Lu}/gu, (capital) =>
    capital.toLowerCase().toUpperCase() === capital ? capital.toLowerCase() : capital,
  );
  return keyring.idFor(`people-exact-${kind}`, lowered).slice(0, KEY_LENGTH);
}

/** Sorted, so that a key's place does not tell its kind. */
export function keysOfPerson(
  keyring: Keyring,
  known: Person & Partial<Contact> & { entryUuid: string },
): string[] {
  const name = `${known.givenName ?? ''} ${known.familyName ?? ''}`;
  // O'Brien and Xiao-Ming are also found as obrien and xiaoming.
  const joined = name.split(/\s/).map((part) => wordsOf(part).join(''));
  const clues: [Clue['by'], Clue['value'] | undefined][] = [
    ['name', [name, ...joined].join(' ')],
    ['mail', known.email],
    ['mail', known.recoveryEmail],
    ['entryUuid', known.entryUuid],
    ['uidNumber', known.posix?.uidNumber],
    ['gidNumber', known.posix?.gidNumber],
  ];
  const keys = clues.flatMap(([by, value]) =>
    value === undefined ? [] : keysOfClue(keyring, { by, value }),
  );
  for (const kind of ['email', 'recoveryEmail'] as const) {
    const address = known[kind];
    if (address) keys.push(keyOfAddress(keyring, kind, address));
  }
  return [...new Set(keys)].sort();
}

/** The one that an import brought, or else a UUID of version 8 that follows from the name for good. */
export function entryUuidOf(
  { installationId }: Pick<Keyring, 'installationId'>,
  { accountName, entryUuid }: { accountName: string; entryUuid?: string | null },
): string {
  if (entryUuid) return entryUuid.toLowerCase();
  const hex = sha256(`${installationId} ${accountName}`);
  const variant = (8 + (parseInt(hex.charAt(16), 16) % 4)).toString(16);
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, `$1-$2-8$3-${variant}$4-$5`);
}

function nameWords(text: string): string[] {
  return wordsOf(text).flatMap((word) => word.match(UNSPACED) ?? []);
}
