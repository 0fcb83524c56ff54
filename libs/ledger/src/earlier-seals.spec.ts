import { EarlierSeals } from './earlier-seals';
import { newStore } from './testing/open-ledger';

it('finds every seal and no other, across pages, and does not load without one of them', async () => {
  const store = newStore();
  const { vault } = await store.open();
  // Even numbers, scattered over the whole range.
  const seals = BigUint64Array.from({ length: 40_000 }, (_, n) => BigInt(n) * 0x9e3779b97f4a7c16n);
  await EarlierSeals.of([seals.slice(0, 7), seals.slice(7)]).write(vault, 'k');

  const read = await EarlierSeals.read(vault, 'k', seals.length);
  expect(seals.every((seal) => read.has(seal))).toBe(true);
  expect(seals.some((seal) => read.has(seal + 1n))).toBe(false);

  await vault.destroy('seals', ['k.2']);
  await expect(EarlierSeals.read(vault, 'k', seals.length)).rejects.toThrow('seals/k.2 is missing');
  await store.remove();
});
