import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AccessRecord, PAGE_ROWS, type AccessRow } from '@passledger/access-record';
import { accounts, after, DAY, HOUR, record as happened } from '@passledger/domain';
import { Ledger, serviceContext } from '@passledger/ledger';
import { ListAccess, ListAccessHandler, type AccessFilter } from '@passledger/queries';
import { StoreUnavailableError } from '@passledger/storage';
import { pino } from 'pino';
import { rowOf } from '../../../access-record/src/testing/rows';
import { STORES } from '../../../storage/src/testing/stores';
import { Projector } from '../projector';
import { erasures } from '../read-models/supporting/erasures';
import { AccessIndex, AccessReader, AccessUpkeep, sourcesOf } from '.';

const START = '2026-03-01T09:00:00.000Z';

describe.each(STORES)('the access record on %s', (_, useStore) => {
  const openStore = useStore();
  const closers: (() => unknown)[] = [];
  let [folder, now] = ['', START];
  beforeEach(() => void ([folder, now] = [mkdtempSync(join(tmpdir(), 'passledger-')), START]));
  afterEach(() => {
    for (const close of closers.splice(0)) close();
    rmSync(folder, { recursive: true });
  });

  async function instance(name = 'a', rowsPerHour = 50_000) {
    const store = await openStore();
    const ledger = await Ledger.open(store, {
      masterKeyFile: join(folder, 'master.key'),
      clock: { now: () => now },
      logger: pino({ level: 'silent' }),
    });
    const projector = await Projector.open(join(folder, `${name}.db`), [erasures], ledger);
    const record = new AccessRecord(ledger, { retentionDays: 90, rowsPerHour });
    const path = join(folder, `${name}-index.db`);
    const index = new AccessIndex(path, record.rowStore, ledger.keyring);
    closers.push(
      () => projector.close(),
      () => index.close(),
    );
    const reader = new AccessReader(ledger, projector, record, index);
    const upkeep = new AccessUpkeep(ledger, projector, record, index);
    const page = (filter: Partial<AccessFilter>) =>
      new ListAccessHandler(reader).execute(
        new ListAccess(serviceContext(), { limit: 1000, ...filter }),
      );
    return {
      store,
      ledger,
      record,
      reader,
      index,
      path,
      page,
      upkeep: () => upkeep.run(() => Promise.resolve()),
      lastUse: async (accountName: string) => (await reader.lastUses())(accountName),
      add(fields: Partial<AccessRow>, count = 1) {
        for (let n = 0; n < count; n++) record.add(rowOf({ occurredAt: now, ...fields }));
      },
      async list(filter: Partial<AccessFilter> = {}) {
        const rows = [];
        for (let cursor: string | undefined; ;) {
          const { items, next } = await page({ ...filter, cursor });
          rows.push(...items);
          if (!next) return rows;
          cursor = next;
        }
      },
      /** Every row that the store holds, whatever a query would show. */
      async stored() {
        const extent = await record.rowStore.extent();
        const rows = [];
        for (let number = 0; number <= extent.last; number++) {
          rows.push(...(await record.rowStore.read({ ...extent, first: 0 }, number)).rows);
        }
        return rows.filter((row) => row !== null);
      },
      erase: (accountName: string) =>
        ledger.run(accounts, accountName, serviceContext(), {
          decide: () => happened<any>({ type: 'AccountErased', data: {} }),
        }),
    };
  }

  it('filters and pages alike from every instance, in either order', async () => {
    const [a, b] = [await instance('a'), await instance('b')];
    const all = Array.from({ length: 900 }, (_, n) =>
      rowOf({ occurredAt: after(START, n), accountName: `u${n % 7}`, caller: `c${n % 3}` }),
    );
    all.slice(0, 500).forEach((row) => a.record.add(row));
    await a.record.flush();
    all.slice(500).forEach((row) => b.record.add(row));
    const [from, to] = [after(START, 250), after(START, 800)];
    const cases: [Partial<AccessFilter>, AccessRow[]][] = [
      [{ limit: PAGE_ROWS }, all],
      [{ from, to }, all.slice(250, 800)],
      [{ account: 'u3', limit: 50 }, all.filter((_, n) => n % 7 === 3)],
      [{ caller: 'c1', from }, all.filter((_, n) => n % 3 === 1 && n >= 250)],
      [{ account: 'u0', caller: 'c0' }, all.filter((_, n) => n % 21 === 0)],
      [{ account: 'nobody' }, []],
    ];
    for (const [filter, rows] of cases) {
      expect(await b.list(filter)).toEqual(rows);
      expect(await a.list({ ...filter, order: 'newest' })).toEqual(rows.toReversed());
    }
    await expect(a.page({ cursor: 'nonsense' })).rejects.toThrow('cursor');
  });

  it("reads as much for one account's rows at ten times the size", async () => {
    const a = await instance();
    const reads = async () => {
      await a.list({ account: 'u1' });
      const get = jest.spyOn(a.store.vault, 'get');
      expect(await a.list({ account: 'u1' })).toHaveLength(3);
      const { length } = get.mock.calls;
      get.mockRestore();
      return length;
    };
    a.add({}, 3);
    a.add({ accountName: 'other' }, 3 * PAGE_ROWS);
    const small = await reads();
    a.add({ accountName: 'other' }, 27 * PAGE_ROWS);
    expect(await reads()).toBe(small);
  });

  it('ends rows after 90 days, and keeps the last use for an instance that never saw them', async () => {
    const a = await instance('a');
    a.add({}, PAGE_ROWS + 5);
    await a.record.flush();
    now = after(START, DAY);
    a.add({ result: 'invalid' });
    await a.record.flush();
    now = after(START, 90 * DAY + 1);
    expect(await a.list()).toHaveLength(1);
    now = after(now, HOUR);
    await a.upkeep();
    expect(await a.stored()).toHaveLength(1);
    expect((await a.record.rowStore.extent()).first).toBe(1);
    const b = await instance('b');
    expect([await a.lastUse('u1'), await b.lastUse('u1'), await b.lastUse('u2')]).toEqual([
      START,
      START,
      null,
    ]);
    await a.erase('u1');
    await b.upkeep();
    expect([await b.lastUse('u1'), await b.stored()]).toEqual([null, []]);
  });

  it('erases an account, also from rows that another instance stores later', async () => {
    const [a, b] = [await instance('a'), await instance('b')];
    const read = { accountName: 'u2', action: 'read', caller: 'u1', callerKind: 'person' } as const;
    a.add(read);
    a.add({ accountName: 'u3' }, PAGE_ROWS);
    a.add({}, PAGE_ROWS);
    b.add({});
    await a.erase('u1');
    const left = [
      rowOf({ ...read, address: null }),
      ...Array(PAGE_ROWS).fill(rowOf({ accountName: 'u3' })),
    ];
    expect(await a.list()).toEqual(left);
    await a.upkeep();
    expect(await a.stored()).toEqual(left);
    await b.record.flush();
    await a.upkeep();
    expect(await b.stored()).toEqual(left);
    expect(await a.list({ caller: 'u1' })).toEqual([left[0]]);
  });

  it('bounds a flood, says what it lost, and still shows who had a right password', async () => {
    const a = await instance('a', 100);
    a.add({ result: 'invalid' }, 1000);
    a.add({ address: '198.51.100.7' }, 5);
    for (let n = 0; n < 100; n++) a.add({ accountName: 'stolen', address: `203.0.113.${n}` });
    for (let n = 0; n < 100; n++) a.add({ accountName: `many${n}` });
    expect(await a.list()).toHaveLength(151);
    expect(await a.list({ account: 'stolen' })).toHaveLength(20);
    expect(await a.list({ action: 'loss' })).toMatchObject([{ result: 'flood', lost: 1205 - 150 }]);
    expect(await sourcesOf(a.reader, 'proven', { accountName: 'u1' })).toMatchObject({
      items: [{ address: '198.51.100.7', count: 1 }],
    });
    now = after(START, HOUR);
    a.add({ result: 'invalid' });
    expect(await a.list({ from: now })).toHaveLength(1);
  });

  it('keeps rows while the store takes no writes, and can be read meanwhile', async () => {
    const a = await instance();
    const put = jest
      .spyOn(a.store.vault, 'put')
      .mockRejectedValue(new StoreUnavailableError('Full.'));
    a.add({}, 2);
    expect(await a.list()).toEqual([]);
    put.mockRestore();
    expect(await a.list()).toHaveLength(2);
  });

  it('shows an altered page as a loss', async () => {
    const a = await instance();
    a.add({}, PAGE_ROWS + 1);
    await a.list();
    const entry = (await a.store.vault.get('access', 'page.0.0'))!;
    await a.store.vault.put('access', { ...entry, sealed: randomBytes(99) }, entry.version);
    expect((await a.list({ account: 'u1' })).map(({ result }) => result)).toEqual([
      'altered',
      'ok',
    ]);
    const { reader } = await instance('never-saw-it-whole');
    expect((await sourcesOf(reader, 'proven', { accountName: 'u1' })).complete).toBe(false);
  });

  it('has an index that names no one, and is rebuilt when damaged or of another row store', async () => {
    const a = await instance();
    a.add({ accountName: 'marguerite' }, PAGE_ROWS + 1);
    await a.list();
    a.index.close();
    expect(readFileSync(a.path, 'latin1')).not.toMatch(/marguerite|192\.0\.2/);
    writeFileSync(a.path, randomBytes(8192));
    expect(await a.list({ account: 'marguerite' })).toHaveLength(PAGE_ROWS + 1);

    await a.store.vault.destroy('access', ['extent', 'page.0.0', 'page.0.1']);
    const b = await instance('b');
    b.add({ accountName: 'u2' }, PAGE_ROWS + 1);
    await b.record.flush();
    expect(await a.list({ account: 'u2' })).toHaveLength(PAGE_ROWS + 1);
  });
});
