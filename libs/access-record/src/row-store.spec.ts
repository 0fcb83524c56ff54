import { randomBytes } from 'node:crypto';
import { Sealer } from '@passledger/crypto';
import { Clock, Vault } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { collect, STORES } from '../../storage/src/testing/stores';
import { BLOCK_PAGES, RowStore, PAGE_ROWS } from './row-store';
import { rowOf } from './testing/rows';

const rows = (prefix: string, length: number) =>
  Array.from({ length }, (_, index) => rowOf({ accountName: `${prefix}${index}` }));

async function namesIn(rowStore: RowStore) {
  const extent = await rowStore.extent();
  const names = [];
  for (let number = extent.first; number <= extent.last; number++) {
    names.push(...(await rowStore.read(extent, number)).rows.map((row) => row?.accountName));
  }
  return names;
}

describe.each(STORES)('the row store on %s', (_, useStore) => {
  const openStore = useStore();
  const [sealer, clock] = [new Sealer(randomBytes(32)), new Clock()];
  async function instance() {
    const store = (await openStore()).vault;
    return { store, rowStore: new RowStore({ vault: new Vault(store, sealer, clock), clock }) };
  }

  it('keeps each row once, in its order, when instances append at the same time', async () => {
    const [a, b] = [await instance(), await instance()];
    await Promise.all([a.rowStore.append(rows('a', 700)), b.rowStore.append(rows('b', 300))]);
    const names = await namesIn(a.rowStore);
    expect(await namesIn(b.rowStore)).toEqual(names);
    for (const [prefix, length] of [
      ['a', 700],
      ['b', 300],
    ] as const) {
      expect(names.filter((name) => name!.startsWith(prefix))).toEqual(
        rows(prefix, length).map((row) => row.accountName),
      );
    }
  });

  it.each([true, false])(
    'keeps each row once after a failed write (it happened: %s)',
    async (happened) => {
      const [a, b] = [await instance(), await instance()];
      const put = a.store.put.bind(a.store);
      jest.spyOn(a.store, 'put').mockImplementationOnce(async (...write) => {
        if (happened) await put(...write);
        throw new StoreUnavailableError('No answer.');
      });
      const queue = rows('a', 3);
      await expect(a.rowStore.append(queue)).rejects.toThrow('No answer.');
      await b.rowStore.append(rows('b', 2 * PAGE_ROWS));
      await a.rowStore.append(queue);
      const names = await namesIn(b.rowStore);
      expect(names.filter((name) => name!.startsWith('a'))).toEqual(['a0', 'a1', 'a2']);
    },
  );

  it('goes on after a page that was altered, and shows it as such', async () => {
    const { rowStore, store } = await instance();
    await rowStore.append(rows('a', 1));
    const entry = (await store.get('access', 'page.0.0'))!;
    await store.put('access', { ...entry, sealed: randomBytes(99) }, entry.version);
    await rowStore.append(rows('b', 1));
    expect(await namesIn(rowStore)).toEqual(['b0']);
    expect((await rowStore.read(await rowStore.extent(), 0)).altered).toBe(true);
  });

  it('writes to the ids of expired pages again, and so adds no stream', async () => {
    const { rowStore, store } = await instance();
    const vault = new Vault(store, sealer, clock);
    await rowStore.append(rows('old', 1));
    // As if two blocks had been filled, and the first had expired.
    const value = { first: 0, last: 2 * BLOCK_PAGES - 1, blocks: [0, 1] };
    await vault.put('access', { id: 'extent', owner: 'installation', value }, 'new');
    await rowStore.beginAt(value.last);
    await rowStore.append(rows('a', PAGE_ROWS + 1));
    expect(await namesIn(rowStore)).toEqual(rows('a', PAGE_ROWS + 1).map((row) => row.accountName));
    const ids = (await collect(store.list('access'))).map(({ id }) => id);
    expect(ids.sort()).toEqual(['extent', 'page.0.0', 'page.1.255']);
  });
});
