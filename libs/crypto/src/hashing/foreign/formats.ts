import { type Argon2Hash, parseArgon2 } from '../argon2-hash';

const DIGEST_BYTES = { md5: 16, sha1: 20, sha256: 32, sha384: 48, sha512: 64 };

type Sha = keyof typeof DIGEST_BYTES;

export interface ShaCryptSetting {
  sha: 'sha256' | 'sha512';
  rounds: number;
  salt: string;
}

export interface PhpassSetting {
  sha: 'md5' | 'sha512';
  rounds: number;
  salt: string;
  /** Drupal 7 hashed the MD5 digests that it took over from Drupal 6. */
  ofMd5: boolean;
}

/** The schemes that are loops in JavaScript. Their digests are compared as text. */
type CryptHash = { digest: string } & (
  | ({ scheme: 'SHA-crypt' } & ShaCryptSetting)
  | ({ scheme: 'phpass' } & PhpassSetting)
  | { scheme: 'MD5-crypt'; setting: string }
);

export type ForeignHash =
  | ({ scheme: 'Argon2' } & Argon2Hash)
  | { scheme: 'bcrypt'; cost: number; text: string; ofWordPress: boolean }
  | { scheme: 'PBKDF2'; sha: Sha; iterations: number; salt: Buffer; digest: Buffer }
  | { scheme: 'SHA or MD5'; sha: Sha; salt: Buffer; digest: Buffer }
  | CryptHash;

interface Format {
  scheme: ForeignHash['scheme'];
  /** Recognises the format. `parse` gets what follows the match, and the match's first group. */
  prefix: RegExp;
  parse(rest: string, variant: string | undefined): ForeignHash | undefined;
}

const SHA_CRYPT_CHARACTERS = { sha256: 43, sha512: 86 };
const CRYPT_ALPHABET = './0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';

const FORMATS: Format[] = [
  { scheme: 'Argon2', prefix: /^(?:\{ARGON2\}|argon2)?(?=\$argon2)/i, parse: argon2 },
  { scheme: 'bcrypt', prefix: /^(?:\{B?CRYPT\}|bcrypt\$|(\$wp))?(?=\$2[aby]\$)/i, parse: bcrypt },
  { scheme: 'PBKDF2', prefix: /^pbkdf2_sha(1|256)\$/, parse: djangoPbkdf2 },
  { scheme: 'PBKDF2', prefix: /^\{PBKDF2(?:-HMAC-SHA(256|512))?\}(?=\d+:)/i, parse: openDjPbkdf2 },
  { scheme: 'PBKDF2', prefix: /^\{PBKDF2(?:-SHA(1|256|512))?\}/i, parse: openLdapPbkdf2 },
  { scheme: 'PBKDF2', prefix: /^\{PBKDF2_SHA256\}/i, parse: packedPbkdf2 },
  { scheme: 'SHA or MD5', prefix: /^\{S(SHA(?:256|384|512)?|MD5)\}/i, parse: salted },
  { scheme: 'SHA or MD5', prefix: /^\{(SHA(?:256|384|512)?|MD5)\}/i, parse: unsalted },
  { scheme: 'SHA-crypt', prefix: /^(?:\{CRYPT\})?\$([56])\$/i, parse: shaCrypt },
  { scheme: 'MD5-crypt', prefix: /^(?:\{CRYPT\})?(?=\$(?:1|apr1)\$)/i, parse: md5Crypt },
  { scheme: 'phpass', prefix: /^(U?\$[PHS])\$/, parse: phpass },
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

function bcrypt(text: string, mark: string | undefined): ForeignHash | undefined {
  const cost = Number(/^\$2[aby]\$(\d\d)\$[./A-Za-z0-9]{53}$/.exec(text)?.[1]);
  return cost >= 4 ? { scheme: 'bcrypt', cost, text, ofWordPress: mark !== undefined } : undefined;
}

/** Django's salt is text, used as it stands. */
function djangoPbkdf2(text: string, bits: string | undefined): ForeignHash | undefined {
  return pbkdf2(text, shaOf(bits), (salt) => Buffer.from(salt));
}

/** 389 Directory Server's newer schemes have this form too. */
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
  if (!salt || digest?.length !== DIGEST_BYTES[sha]) return undefined;
  return { scheme: 'PBKDF2', sha, iterations: Number(iterations), salt, digest };
}

function openDjPbkdf2(text: string, bits: string | undefined): ForeignHash | undefined {
  const [, iterations, rest = ''] = /^([1-9]\d*):(.+)$/.exec(text) ?? [];
  const parts = digestThenSalt(base64(rest), shaOf(bits));
  if (!parts?.salt.length) return undefined;
  return { scheme: 'PBKDF2', iterations: Number(iterations), ...parts };
}

/** 389 Directory Server's older scheme: iterations, salt, and eight blocks. We check the first. */
function packedPbkdf2(text: string): ForeignHash | undefined {
  const bytes = base64(text);
  if (bytes?.length !== 4 + 64 + 256 || bytes.readUInt32BE() === 0) return undefined;
  const [salt, digest] = [bytes.subarray(4, 68), bytes.subarray(68, 100)];
  return { scheme: 'PBKDF2', sha: 'sha256', iterations: bytes.readUInt32BE(), salt, digest };
}

function salted(text: string, name: string | undefined): ForeignHash | undefined {
  // With no salt left after a digest in hex, it is still an unsalted digest that can be checked.
  const hash = singleDigest(text, name);
  return hash && base64(text)?.length !== hash.digest.length ? hash : undefined;
}

function unsalted(text: string, name: string | undefined): ForeignHash | undefined {
  const hash = singleDigest(text, name);
  return hash?.salt.length === 0 ? hash : undefined;
}

/** Some systems write all of it in hex. Canvas puts a digest in hex inside the base64. */
function singleDigest(
  text: string,
  name = '',
): Extract<ForeignHash, { scheme: 'SHA or MD5' }> | undefined {
  const sha = name.toLowerCase().replace(/^sha$/, 'sha1') as Sha;
  const hexLength = 2 * DIGEST_BYTES[sha];
  const isHex = (part: string): boolean =>
    part.length >= hexLength && /^(?:[\da-f]{2})+$/i.test(part);
  let bytes = isHex(text) ? Buffer.from(text, 'hex') : base64(text);
  const start = bytes?.toString('latin1', 0, hexLength) ?? '';
  if (bytes && isHex(start)) {
    bytes = Buffer.concat([Buffer.from(start, 'hex'), bytes.subarray(hexLength)]);
  }
  const parts = digestThenSalt(bytes, sha);
  return parts && { scheme: 'SHA or MD5', ...parts };
}

function digestThenSalt(
  bytes: Buffer | undefined,
  sha: Sha,
): { sha: Sha; digest: Buffer; salt: Buffer } | undefined {
  const length = DIGEST_BYTES[sha];
  if (!bytes || bytes.length < length) return undefined;
  return { sha, digest: bytes.subarray(0, length), salt: bytes.subarray(length) };
}

function shaCrypt(text: string, id: string | undefined): ForeignHash | undefined {
  const sha = id === '5' ? 'sha256' : 'sha512';
  const [, rounds = '5000', salt = '', digest] =
    /^(?:rounds=(\d+)\$)?([!-#%-~]{0,16})\$([./A-Za-z0-9]+)$/.exec(text) ?? [];
  if (digest?.length !== SHA_CRYPT_CHARACTERS[sha] || Number(rounds) < 1000) return undefined;
  return { scheme: 'SHA-crypt', sha, rounds: Number(rounds), salt, digest };
}

function md5Crypt(text: string): ForeignHash | undefined {
  const [, setting, digest] =
    /^(\$(?:1|apr1)\$[!-#%-~]{0,8}\$)([./A-Za-z0-9]{21}[./01])$/.exec(text) ?? [];
  return setting && digest ? { scheme: 'MD5-crypt', setting, digest } : undefined;
}

/** WordPress and phpBB use MD5. Drupal uses SHA-512, and keeps half of the digest. */
function phpass(text: string, id = ''): ForeignHash | undefined {
  const sha = id.endsWith('S') ? 'sha512' : 'md5';
  const [, cost = '', salt = '', digest = ''] =
    /^([5-9A-S])([!-~]{8})([./A-Za-z0-9]+)$/.exec(text) ?? [];
  if (!(sha === 'md5' ? /^.{21}[./01]$/ : /^.{43}$/).test(digest)) return undefined;
  const rounds = 2 ** CRYPT_ALPHABET.indexOf(cost);
  return { scheme: 'phpass', sha, rounds, salt, digest, ofMd5: id.startsWith('U') };
}

function shaOf(bits = '1'): Sha {
  return `sha${bits}` as Sha;
}

/** OpenLDAP's PBKDF2 module writes `.` for `+`. Node's decoder alone would skip any stray character. */
function base64(text: string): Buffer | undefined {
  if (!/^[A-Za-z0-9+./]+={0,2}$/.test(text)) return undefined;
  return Buffer.from(text.replaceAll('.', '+'), 'base64');
}
