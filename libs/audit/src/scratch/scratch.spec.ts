import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { ScratchDatabase } from '.';
import { Chain } from '../chain';
import { DiskTable } from './disk-table';
import { PagedFile } from './paged-file';

it('keeps, replaces and deletes values beyond what it holds in memory', () => {
  const scratch = new ScratchDatabase();
  const map = scratch.map<{ n: number }>('numbers');
  for (let n = 0; n < 5000; n++) map.set(`key ${n}`, { n });
  map.set('key 1', { n: -1 });
  map.delete('key 2');

  expect(['key 0', 'key 1', 'key 2', 'key 4999'].map((key) => map.get(key))).toEqual([
    { n: 0 },
    { n: -1 },
    undefined,
    { n: 4999 },
  ]);
  expect([...scratch.map('numbers').values()]).toHaveLength(4999);
  expect(scratch.map('others').get('key 0')).toBeUndefined();
  scratch.close();
});

it('agrees with a Map while values grow, shrink, go and return, beyond every cache', () => {
  const scratch = new ScratchDatabase();
  const [map, model] = [scratch.map<string>('texts'), new Map<string, string>()];
  const odd = ['a\nb', '\ud800', '\ud801', '', '密码'];
  const steps = fc.sample(fc.tuple(fc.nat(12_000), fc.nat(600)), { numRuns: 30_000, seed: 1 });
  const wrong = steps.filter(([number, size], step) => {
    const key = odd[number % 1000] ?? `key ${number}`;
    const differs = map.get(key) !== model.get(key);
    const value = size % 7 === 0 ? undefined : `${step}${'é\n'.repeat(size)}`;
    map.set(key, value);
    if (value === undefined) model.delete(key);
    else model.set(key, value);
    return differs;
  });

  expect(wrong).toEqual([]);
  expect([...map.values()].sort()).toEqual([...model.values()].sort());
  scratch.close();
});

it('tells apart keys whose hashes collide', () => {
  const table = new DiskTable();
  jest.spyOn(table as any, 'hashOf').mockReturnValue(2 ** 32 - 1);
  for (const key of ['ab', 'a', 'abc']) table.set(key, `of ${key}`);
  expect(['a', 'ab', 'abc', 'b'].map((key) => table.get(key))).toEqual([
    'of a',
    'of ab',
    'of abc',
    '',
  ]);
  table.close();
});

it('reads back what was written across pages, and leaves no file behind', () => {
  const folder = mkdtempSync(join(tmpdir(), 'passledger-scratch-'));
  jest.replaceProperty(process, 'env', { TMPDIR: folder });
  const write = fc.tuple(fc.nat(50_000), fc.nat(10_000), fc.nat(255));
  fc.assert(
    fc.property(fc.array(write), (writes) => {
      const [file, model] = [new PagedFile(8192), Buffer.alloc(70_000)];
      for (const [position, length, byte] of writes) {
        file.write(position, Buffer.alloc(length, byte));
        model.fill(byte, position, position + length);
      }
      expect(file.read(1, model.length - 1).equals(model.subarray(1))).toBe(true);
      expect(readdirSync(folder)).toEqual([]);
      file.close();
    }),
  );
  jest.restoreAllMocks();
  rmSync(folder, { recursive: true });
});

it.each([2, -1, 0.5, 2 ** 53])('knows no digest for a prefix of %d events out of one', (count) => {
  const chain = new Chain(new ScratchDatabase());
  const digest = chain.digest;
  chain.add({ stream: 'policy', revision: 0, hash: 'a', previousHash: null });
  expect(chain.beginsWith({ count: 0, digest })).toBe(true);
  expect(chain.beginsWith({ count, digest })).toBe(false);
});
