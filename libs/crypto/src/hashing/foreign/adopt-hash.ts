import { workOf } from '../argon2-hash';
import { type ForeignHash, recognise } from './formats';

/**
 * Part of the stored format. It tells an imported Argon2id hash, whose text may not have been
 * normalised, from one of ours.
 */
const MARK = 'imported:';

const MAX_LENGTH = 512;

/** The label that LDAP, crypt(3) or Django puts before a hash. */
const SCHEME_LABEL = /^(?:\{(?!CLEARTEXT|PLAIN)[\w.-]+\}|\$[\w-]+\$|\w+\$\w*\$)/i;

/** Gives the string to store for another system's hash. A problem never repeats the hash. */
export function adoptHash(foreign: string): { hash: string } | { problem: string } {
  const text = foreign.trim();
  if (text.length > MAX_LENGTH) {
    return { problem: `The hash is longer than ${MAX_LENGTH} characters.` };
  }
  const format = recognise(text);
  if (!format) return { problem: whyUnknown(text) };
  if (!format.hash) return { problem: `The ${format.scheme} hash is malformed or cut short.` };
  const limit = brokenLimit(format.hash);
  if (limit) return { problem: `The ${format.scheme} hash is past the cost limit of ${limit}.` };
  return { hash: MARK + text };
}

/** The cost limits do not apply here: a hash that was once adopted verifies for ever. */
export function readAdoptedHash(stored: string): ForeignHash {
  const hash = recognise(stored.startsWith(MARK) ? stored.slice(MARK.length) : stored)?.hash;
  if (!hash) throw new Error('A stored password hash is in no known format.');
  return hash;
}

function whyUnknown(text: string): string {
  return SCHEME_LABEL.test(text) || /^[0-9a-f]{32,}$/i.test(text)
    ? 'The hash is of an unknown scheme. Argon2, bcrypt, PBKDF2, SSHA, SSHA256, SSHA512 and SHA-crypt are known.'
    : 'The hash looks like a password in plain text, which is never imported.';
}

/** Each limit is above the defaults of the usual tools, and keeps a check to a second or two. */
function brokenLimit(hash: ForeignHash): string | undefined {
  switch (hash.scheme) {
    case 'Argon2':
      if (hash.memoryKiB > 256 * 1024) return '256 MiB';
      if (hash.lanes > 16) return '16 lanes';
      if (hash.passes > 100) return '100 passes';
      return workOf(hash) > 1024 * 1024 ? '1 GiB for memory times passes' : undefined;
    case 'bcrypt':
      return hash.cost > 14 ? '14' : undefined;
    case 'PBKDF2':
      return hash.iterations > 2_000_000 ? '2,000,000 iterations' : undefined;
    case 'SHA-crypt':
      return hash.rounds > 1_000_000 ? '1,000,000 rounds' : undefined;
    case 'salted SHA':
      return undefined;
  }
}
