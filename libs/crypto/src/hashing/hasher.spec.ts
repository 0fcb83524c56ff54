import * as fast from '@node-rs/argon2';
import * as reference from 'argon2';
import { adoptHash, DEFAULT_COST, Hasher, HashingBusyError } from '.';
import { loadEngine } from './engines';
import { FOREIGN_HASHES } from './testing/foreign-hashes';

const cost = { memoryKiB: 64, passes: 2, lanes: 1 };
const hasher = new Hasher({ cost });

describe('Hasher', () => {
  it('makes Argon2id at the default cost, with a salt for each hash', async () => {
    const standard = new Hasher({ cost: DEFAULT_COST });
    const [first, second] = await Promise.all([standard.hash('same'), standard.hash('same')]);
    expect(first).toMatch(/^\$argon2id\$v=19\$m=19456,t=2,p=1\$[^$]{22}\$[^$]{43}$/);
    expect(second).not.toBe(first);
  });

  it('matches either spelling of an accent, and nothing else', async () => {
    const hash = await hasher.hash('cafe\u0301 ');
    expect(await fast.verify(hash, 'caf\u00e9 ')).toBe(true);
    expect(await hasher.verify(hash, 'caf\u00e9 ')).toBe(true);
    expect(await hasher.verify(hash, 'cafe\u0301 ')).toBe(true);
    for (const wrong of ['caf\u00e9', 'cafe ', 'caf\u00e9 \0', '']) {
      expect(await hasher.verify(hash, wrong)).toBe(false);
    }
  });

  it('takes nothing longer than any secret that can be set', async () => {
    for (const [length, verdict] of [
      [8192, true],
      [8193, false],
    ] as const) {
      const text = 'a'.repeat(length);
      expect(await hasher.verify(await hasher.hash(text), text)).toBe(verdict);
    }
  });

  it('never takes a lone surrogate for U+FFFD', async () => {
    expect(await hasher.verify(await hasher.hash('a\ufffd'), 'a\ud800')).toBe(false);
    await expect(hasher.hash('a\ud800')).rejects.toThrow('lone surrogate');
  });

  it('wants a rehash at any other cost, and for an import even at the same cost', async () => {
    const hash = await hasher.hash('secret');
    expect(hasher.needsRehash(hash)).toBe(false);
    for (const [own, other] of [
      ['p=1$', 'p=16$'],
      ['v=19', 'v=16'],
      ['argon2id', 'argon2i'],
    ]) {
      expect(hasher.needsRehash(hash.replace(own, other))).toBe(true);
    }
    expect(hasher.needsRehash((adoptHash(hash) as { hash: string }).hash)).toBe(true);
    for (const change of [{ memoryKiB: 32 }, { memoryKiB: 128 }, { passes: 3 }, { lanes: 2 }]) {
      const other = new Hasher({ cost: { ...cost, ...change } });
      expect(other.needsRehash(hash)).toBe(true);
      expect(await other.verify(hash, 'secret')).toBe(true);
    }
  });

  it('does not pass a damaged stored hash off as a wrong password', async () => {
    await expect(hasher.verify('$argon2id$v=19$', 'secret')).rejects.toThrow('no known format');
  });

  it('takes a burst of 100 right after the start, and sheds a flood', async () => {
    const cold = new Hasher({ cost });
    const outcomes = await Promise.allSettled(
      Array.from({ length: 1000 }, () => cold.verify(undefined, 'guess')),
    );
    expect(outcomes.slice(0, 100)).toEqual(Array(100).fill({ status: 'fulfilled', value: false }));
    expect(outcomes.at(-1)).toEqual({ status: 'rejected', reason: expect.any(HashingBusyError) });
    expect(cold.waiting).toBe(0);
  });
});

describe('the work of a verification', () => {
  const library = jest.requireActual('@node-rs/argon2');
  // One lane is left to the library's default.
  const fullHash = expect.objectContaining({ memoryCost: 64, timeCost: 2, parallelism: undefined });

  it.each([
    ['our own hash', 1, () => hasher.hash('secret')],
    ['no hash', 1, () => undefined],
    ['a cheap imported hash', 1, () => `imported:${FOREIGN_HASHES['slappasswd {SSHA}']}`],
    ['our cheaper hash', 2, () => new Hasher({ cost: { ...cost, passes: 1 } }).hash('secret')],
  ])('against %s includes one full hash', async (_, hashes, make) => {
    const hash = await make();
    for (const typed of ['wrong', 'lone \ud800', '']) {
      const derive = jest.spyOn(library, 'hashRaw');
      expect(await hasher.verify(hash, typed)).toBe(false);
      expect(derive).toHaveBeenCalledTimes(hashes);
      expect(derive).toHaveBeenLastCalledWith(expect.any(String), fullHash);
      derive.mockRestore();
    }
  });
});

describe('the engines', () => {
  const secret = '密码-🌲-pässword';

  it.each([1, 2])("verify each other's hashes of %i lanes", async (lanes) => {
    const hasher = new Hasher({ cost: { ...cost, lanes } });
    const fallback = new Hasher({ cost: { ...cost, lanes }, engine: 'argon2' });
    expect([hasher.engine, fallback.engine]).toEqual(['@node-rs/argon2', 'argon2']);
    const [byFast, byReference] = [await hasher.hash(secret), await fallback.hash(secret)];
    expect(await fallback.verify(byFast, secret)).toBe(true);
    expect(await hasher.verify(byReference, secret)).toBe(true);
    expect(await reference.verify(byFast, secret)).toBe(true);
    expect(await fast.verify(byReference, secret)).toBe(true);
  });

  it('fall back to the reference where the fast one does not load', () => {
    const load = (name: string) => {
      if (name !== 'argon2') throw new Error('Cannot find native binding');
      return reference;
    };
    expect(loadEngine('auto', load).name).toBe('argon2');
  });

  it('are named, with the remedy, where neither loads', () => {
    const load = () => {
      throw new Error('No native build was found');
    };
    expect(() => loadEngine('auto', load)).toThrow(
      /module argon2 does not load.*No native build was found.*Install Passledger again/s,
    );
  });
});
