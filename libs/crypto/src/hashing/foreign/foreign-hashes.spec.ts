import { availableParallelism } from 'node:os';
import * as argon2 from 'argon2';
import fc from 'fast-check';
import { adoptHash, Hasher } from '..';
import {
  DECOMPOSED_HASHES,
  FOREIGN_HASHES,
  LONG_PASSWORD,
  LONG_PASSWORD_HASHES,
  PASSWORD,
} from '../testing/foreign-hashes';
import { CryptWorkers } from './crypt-workers';

const cost = { memoryKiB: 64, passes: 1, lanes: 1 };

function adopted(foreign: string) {
  const result = adoptHash(foreign);
  if ('problem' in result) throw new Error(result.problem);
  return result.hash;
}

describe.each(['auto', 'argon2'] as const)('an imported hash, with the engine %s', (engine) => {
  const hasher = new Hasher({ cost, engine });
  afterAll(() => hasher.close());

  it.each(Object.entries(FOREIGN_HASHES))('from %s takes its password alone', async (_, hash) => {
    const stored = adopted(hash);
    expect(await hasher.verify(stored, PASSWORD)).toBe(true);
    for (const wrong of [PASSWORD.toLowerCase(), '', `${PASSWORD}\0`, `${PASSWORD}\0${PASSWORD}`]) {
      expect(await hasher.verify(stored, wrong)).toBe(false);
    }
    expect(hasher.needsRehash(stored)).toBe(true);
  });

  it.each(Object.entries(DECOMPOSED_HASHES))('from %s may be of NFD text', async (_, hash) => {
    expect(await hasher.verify(adopted(hash), PASSWORD.normalize('NFD'))).toBe(true);
    expect(await hasher.verify(adopted(hash), PASSWORD)).toBe(true);
  });

  it('may be of text in no normal form', async () => {
    const mixed = 'Gr\u00fcne-Bru\u0308cke-58';
    const hash = await argon2.hash(mixed, { memoryCost: 64, timeCost: 1, parallelism: 1 });
    expect(await hasher.verify(adopted(hash), mixed)).toBe(true);
  });

  it.each(Object.entries(LONG_PASSWORD_HASHES))('from %s may be of 160 bytes', async (_, hash) => {
    expect(await hasher.verify(adopted(hash), LONG_PASSWORD)).toBe(true);
    expect(await hasher.verify(adopted(hash), LONG_PASSWORD.slice(0, 71))).toBe(false);
  });

  it.each([
    [
      'parameters in another order',
      FOREIGN_HASHES['argon2 -id'].replace(/m=64,t=1,p=1/, 'p=1,m=64,t=1'),
    ],
    ['no version', FOREIGN_HASHES['argon2 -i -v 10 -l 80'].replace('$v=16', '')],
    ['a label in lower case', FOREIGN_HASHES['slappasswd {SSHA}'].replace('SSHA', 'ssha')],
    [
      'its digest in hex',
      `{SHA}${Buffer.from(FOREIGN_HASHES['slappasswd {SHA}'].slice(5), 'base64').toString('hex')}`,
    ],
    ['{CRYPT} before bcrypt', `{CRYPT}${FOREIGN_HASHES['mkpasswd -m bcrypt']}`],
  ])('may have %s', async (_, hash) => {
    expect(await hasher.verify(adopted(hash), PASSWORD)).toBe(true);
  });

  it('spends no SHA-crypt on text that no crypt(3) takes', async () => {
    const check = jest.spyOn(CryptWorkers.prototype, 'matches');
    const stored = adopted(FOREIGN_HASHES['openssl passwd -6']);
    expect(await hasher.verify(stored, 'x'.repeat(512))).toBe(false);
    expect(check).not.toHaveBeenCalled();
    check.mockRestore();
  });
});

describe('a hash that needs a worker', () => {
  const bcrypt = adopted(FOREIGN_HASHES['mkpasswd -m bcrypt']);
  const hasher = new Hasher({ cost });
  afterEach(() => jest.restoreAllMocks());
  afterAll(() => hasher.close());

  it('gets its own answer among others', async () => {
    const texts = [PASSWORD, 'wrong', 'wrong', PASSWORD, PASSWORD, 'wrong'];
    expect(await Promise.all(texts.map((text) => hasher.verify(bcrypt, text)))).toEqual(
      texts.map((text) => text === PASSWORD),
    );
  });

  it('takes no more workers than there are cores, and holds up no other hash', async () => {
    let release!: (matches: boolean) => void;
    const stalled = new Promise<boolean>((resolve) => (release = resolve));
    const check = jest.spyOn(CryptWorkers.prototype, 'matches').mockReturnValue(stalled);
    const count = 2 * availableParallelism() + 4;
    const slow = Array.from({ length: count }, () => hasher.verify(bcrypt, 'wrong'));

    expect(await hasher.verify(await hasher.hash('own'), 'own')).toBe(true);
    expect(await hasher.verify(adopted(FOREIGN_HASHES['slappasswd {SSHA}']), PASSWORD)).toBe(true);
    expect(check).toHaveBeenCalledTimes(availableParallelism());
    release(false);
    expect(await Promise.all(slow)).toEqual(Array(count).fill(false));
  });

  it('is tried in every normal form, also when the first matches', async () => {
    const check = jest.spyOn(CryptWorkers.prototype, 'matches');
    expect(await hasher.verify(bcrypt, PASSWORD)).toBe(true);
    expect(check.mock.calls.map(([text]) => text)).toEqual([PASSWORD, PASSWORD.normalize('NFD')]);
  });
});

describe('adoptHash', () => {
  const argon2With = (parameters: string) =>
    FOREIGN_HASHES['argon2 -id'].replace('m=64,t=1,p=1', parameters);
  const bcryptWith = (rounds: number) => FOREIGN_HASHES['htpasswd -B'].replace('04', `${rounds}`);
  const pbkdf2With = (iterations: number) =>
    FOREIGN_HASHES['Django PBKDF2PasswordHasher'].replace('2000', `${iterations}`);
  const shaCryptWith = (rounds: number) =>
    FOREIGN_HASHES['mkpasswd -m sha512crypt -R 1234'].replace('1234', `${rounds}`);

  it('stores the hash as it came, behind a mark', () => {
    const hash = FOREIGN_HASHES['slappasswd {SSHA}'];
    expect(adoptHash(` ${hash}\n`)).toEqual({ hash: `imported:${hash}` });
  });

  it.each([
    ['256 MiB', argon2With('m=262144,t=1,p=1'), argon2With('m=262145,t=1,p=1')],
    ['1 GiB', argon2With('m=65536,t=16,p=1'), argon2With('m=65536,t=17,p=1')],
    ['16 lanes', argon2With('m=4096,t=1,p=16'), argon2With('m=4096,t=1,p=17')],
    ['100 passes', argon2With('m=64,t=100,p=1'), argon2With('m=64,t=101,p=1')],
    ['14', bcryptWith(14), bcryptWith(15)],
    ['2,000,000 iterations', pbkdf2With(2_000_000), pbkdf2With(2_000_001)],
    ['1,000,000 rounds', shaCryptWith(1_000_000), shaCryptWith(1_000_001)],
  ])('draws the line at %s', (limit, within, past) => {
    expect(adoptHash(within)).toHaveProperty('hash');
    expect(adoptHash(past)).toEqual({ problem: expect.stringContaining(`cost limit of ${limit}`) });
  });

  it.each([
    ['plain text', PASSWORD],
    ['plain text', `{CLEARTEXT}${PASSWORD}`],
    ['unknown scheme', '$y$j9T$abcdefghijklmnop$uvy7FJD2B0MEBI19Qttvu3S5IqyQq2B3D40xzN132a/'],
    ['unknown scheme', 'abGKogC0VfUhE'],
    ['unknown scheme', `*${'A1'.repeat(20)}`],
    ['unknown scheme', 'pbkdf2:sha256:600000$salt$0123abcd'],
    ['unknown scheme', 'dkdMJhfgWM6VnEcyL4ipHardnWk='],
    ['unknown scheme', '{SASL}ada@EXAMPLE.EDU'],
    ['unknown scheme', '5f4dcc3b5aa765d61d8327deb882cf99'],
    ['malformed', FOREIGN_HASHES['htpasswd -B'].slice(0, -1)],
    ['malformed', FOREIGN_HASHES['openssl passwd -6'].slice(0, -1)],
    ['malformed', FOREIGN_HASHES['slappasswd {SSHA}'].slice(0, 30)],
    ['malformed', FOREIGN_HASHES['slappasswd {PBKDF2-SHA256}'].slice(0, -4)],
    ['malformed', FOREIGN_HASHES['slappasswd {SSHA}'].slice(0, -2)],
    ['malformed', FOREIGN_HASHES['slappasswd {SSHA}'].replace('SSHA', 'SHA')],
    ['malformed', FOREIGN_HASHES['htpasswd -B'].replace(/.$/, 'b')],
    ['malformed', FOREIGN_HASHES['openssl passwd -6'].replace(/.$/, 'z')],
    ['malformed', FOREIGN_HASHES['openssl passwd -1'].slice(0, -1)],
    ['malformed', FOREIGN_HASHES['WordPress PasswordHash'].slice(0, -1)],
    ['malformed', FOREIGN_HASHES['389 pwdhash -s PBKDF2_SHA256'].slice(0, 255)],
    ['malformed', FOREIGN_HASHES['argon2 -id'].slice(0, -2)],
    ['malformed', argon2With('m=64,t=0,p=1')],
    ['malformed', argon2With('m=64,t=1,p=1,m=8')],
    ['longer than', `{SSHA}${'A'.repeat(600)}`],
  ])('says "%s" of %s without repeating it', (cause, text) => {
    expect(adoptHash(text)).toEqual({
      problem: expect.stringContaining(cause),
      plain: cause === 'plain text' || undefined,
    });
    expect(JSON.stringify(adoptHash(text))).not.toContain(text.slice(-8));
  });

  it('adopts no damaged hash that could not be checked later', async () => {
    const hasher = new Hasher({ cost });
    const damaged = fc
      .tuple(
        fc.constantFrom(...Object.values(FOREIGN_HASHES)),
        fc.nat(130),
        fc.nat(40),
        fc.string({ maxLength: 1 }),
      )
      .map(([hash, at, cut, insert]) => hash.slice(0, at) + insert + hash.slice(at + cut));
    await fc.assert(
      fc.asyncProperty(damaged, async (text) => {
        const result = adoptHash(text);
        fc.pre('hash' in result);
        expect(await hasher.verify(adopted(text), 'not the password')).toBe(false);
      }),
      { seed: 7, numRuns: 100 },
    );
    await hasher.close();
  });
});
