import { type Argon2Hash, parseArgon2 } from '../argon2-hash';

type Sha = 'sha1' | 'sha256' | 'sha512';

export interface ShaCryptSetting {
  sha: 'sha256' | 'sha512';
  rounds: number;
  salt: string;
}

export type ForeignHash =
  | ({ scheme: 'Argon2' } & Argon2Hash)
  | { scheme: 'bcrypt'; cost: number; text: string }
  | { scheme: 'PBKDF2'; sha: Sha; iterations: number; salt: Buffer; digest: Buffer }
  | { scheme: 'salted SHA'; sha: Sha; salt: Buffer; digest: Buffer }
  | ({ scheme: 'SHA-crypt'; digest: string } & ShaCryptSetting);

interface Format {
  scheme: ForeignHash['scheme'];
  /** Recognises the format. `parse` gets what follows the match, and the match's first group. */
  prefix: RegExp;
  parse(rest: string, variant: string | undefined): ForeignHash | undefined;
}

const SHA_BYTES = { sha1: 20, sha256: 32, sha512: 64 };
const SHA_CRYPT_CHARACTERS = { sha256: 43, sha512: 86 };

const FORMATS: Format[] = [
  { scheme: 'Argon2', prefix: /^(?:\{ARGON2\}|argon2)?(?=\$argon2)/i, parse: argon2 },
  { scheme: 'bcrypt', prefix: /^(?:\{B?CRYPT\}|bcrypt\$)?(?=\$2[aby]\$)/i, parse: bcrypt },
  { scheme: 'PBKDF2', prefix: /^pbkdf2_sha(1|256)\$/, parse: djangoPbkdf2 },
  { scheme: 'PBKDF2', prefix: /^\{PBKDF2(?:-SHA(1|256|512))?\}/i, parse: openLdapPbkdf2 },
  { scheme: 'salted SHA', prefix: /^\{SSHA(256|512)?\}/i, parse: saltedSha },
  { scheme: 'SHA-crypt', prefix: /^(?:\{CRYPT\})?\$([56])\$/i, parse: shaCrypt },
];

/** Nothing for an unknown format, and no `hash` for a known one that is malformed. */
export function recognise(
  text: string,
): { scheme: ForeignHash['scheme']; hash: ForeignHash | undefined } | undefined {
  for (const format of FORMATS) {
    const match = format.prefix.exec(text);
    if (match) {
      return { scheme: format.scheme, hash: format.parse(text.slice(match[0].length), match[1]) };
    }
  }
  return undefined;
}

function argon2(text: string): ForeignHash | undefined {
  const hash = parseArgon2(text);
  return hash && { scheme: 'Argon2', ...hash };
}

function bcrypt(text: string): ForeignHash | undefined {
  const cost = Number(/^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/.exec(text)?.[1]);
  return cost >= 4 ? { scheme: 'bcrypt', cost, text } : undefined;
}

/** Django's salt is text, used as it stands. */
function djangoPbkdf2(text: string, bits: string | undefined): ForeignHash | undefined {
  return pbkdf2(text, shaOf(bits), (salt) => Buffer.from(salt));
}

function openLdapPbkdf2(text: string, bits: string | undefined): ForeignHash | undefined {
  return pbkdf2(text, shaOf(bits), base64);
}

function pbkdf2(
  text: string,
  sha: Sha,
  decodeSalt: (salt: string) => Buffer | undefined,
): ForeignHash | undefined {
  const [, iterations, saltText = '', digestText = ''] =
    /^([1-9]\d*)\$([^$]+)\$([^$]+)$/.exec(text) ?? [];
  const [salt, digest] = [decodeSalt(saltText), base64(digestText)];
  if (!salt || digest?.length !== SHA_BYTES[sha]) return undefined;
  return { scheme: 'PBKDF2', sha, iterations: Number(iterations), salt, digest };
}

function saltedSha(text: string, bits: string | undefined): ForeignHash | undefined {
  const [sha, bytes] = [shaOf(bits), base64(text)];
  const length = SHA_BYTES[sha];
  if (!bytes || bytes.length <= length) return undefined;
  const [digest, salt] = [bytes.subarray(0, length), bytes.subarray(length)];
  return { scheme: 'salted SHA', sha, digest, salt };
}

function shaCrypt(text: string, id: string | undefined): ForeignHash | undefined {
  const sha = id === '5' ? 'sha256' : 'sha512';
  const [, rounds = '5000', salt = '', digest] =
    /^(?:rounds=(\d+)\$)?([!-#%-~]{0,16})\$([./A-Za-z0-9]+)$/.exec(text) ?? [];
  if (digest?.length !== SHA_CRYPT_CHARACTERS[sha] || Number(rounds) < 1000) return undefined;
  return { scheme: 'SHA-crypt', sha, rounds: Number(rounds), salt, digest };
}

function shaOf(bits = '1'): Sha {
  return `sha${bits}` as Sha;
}

/** OpenLDAP's PBKDF2 module writes `.` for `+`. Node's decoder alone would skip any stray character. */
function base64(text: string): Buffer | undefined {
  if (!/^[A-Za-z0-9+./]+={0,2}$/.test(text)) return undefined;
  return Buffer.from(text.replaceAll('.', '+'), 'base64');
}
