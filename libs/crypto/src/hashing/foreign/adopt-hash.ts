import { workOf } from '../argon2-hash';
import { type ForeignHash, recognise } from './formats';

/**
 * Part of the stored format. It tells an imported Argon2id hash, whose text may not have been
 * normalised, from one of ours.
 */
const MARK = 'imported:';

const MAX_LENGTH = 512;

/** What hashes of schemes that we lack look like. */
const HASH_SHAPES = [
  // A label, as LDAP, crypt(3), Django or Werkzeug writes it.
  /^(?:\{(?!CLEAR|PLAIN)[\w.-]+\}|U?\$[\w,=-]+\$|\w+\$\w*\$|(?:pbkdf2|scrypt)[\w:]*\$)/i,
  // A bare digest in hex, perhaps with a salt, or in base64.
  /^(?:\*|0x|md5|\w+:)?[\da-f]{32,}(?::.+)?$/i,
  /^(?:[A-Za-z\d+/]{22}==|[A-Za-z\d+/]{27,}=+|[A-Za-z\d+/]{44,})$/,
  // DES crypt, and BSDi's.
  /^(?:[./A-Za-z\d]{12}|_[./A-Za-z\d]{18})[.26AEIMQUYcgkosw]$/,
];

export interface HashProblem {
  /** Never repeats the hash. */
  problem: string;
  /** The text has the shape of no hash, so it may be the password itself. */
  plain?: true;
}

/** Gives the string to store for another system's hash. */
export function adoptHash(foreign: string): { hash: string } | HashProblem {
  const text = foreign.trim();
  if (text.length > MAX_LENGTH) {
    return { problem: `The hash is longer than ${MAX_LENGTH} characters.` };
  }
  const format = recognise(text);
  if (!format) return whyUnknown(text);
  if (!format.hash || isDamaged(format.hash, text)) {
    return { problem: `The ${format.scheme} hash is malformed or cut short.` };
  }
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

function whyUnknown(text: string): HashProblem {
  if (/^\{(?:SASL|KERBEROS|K5KEY|RADIUS|UNIX)\}/i.test(text)) {
    return { problem: 'The hash is of an unknown scheme: another service checks this password.' };
  }
  return HASH_SHAPES.some((shape) => shape.test(text))
    ? { problem: 'The hash is of an unknown scheme.' }
    : {
        problem: 'The hash looks like a password in plain text, which is never imported.',
        plain: true,
      };
}

/** An ending that no encoder writes: the hash parses, but no password would ever match it. */
function isDamaged(hash: ForeignHash, text: string): boolean {
  const endsWith = (bytes: Buffer): boolean =>
    text.replace(/=+$/, '').endsWith(bytes.toString('base64').replace(/=+$/, ''));
  switch (hash.scheme) {
    case 'Argon2':
      return !endsWith(hash.digest);
    case 'bcrypt':
      return !/[.Oeu].{30}[.CGKOSWaeimquy26]$/.test(text);
    case 'SHA-crypt':
      return !(hash.sha === 'sha512' ? /[./01]$/ : /[./\dA-D]$/).test(text);
    case 'SHA or MD5': {
      // Only the padding tells a salt that is cut short from one of an unusual length.
      const whole = text.slice(text.indexOf('}') + 1).length % 4 === 0;
      return !whole && ![0, 4, 8, 16].includes(hash.salt.length);
    }
    case 'PBKDF2':
    case 'MD5-crypt':
    case 'phpass':
      return false;
  }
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
    case 'phpass':
      return hash.rounds > 1_000_000 ? '1,000,000 rounds' : undefined;
    case 'SHA or MD5':
    case 'MD5-crypt':
      return undefined;
  }
}
