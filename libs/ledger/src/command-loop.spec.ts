import { record, refuse, type Aggregate, type Fact } from '@passledger/domain';
import { Sqlite } from '@passledger/storage';
import {
  DamagedStreamError,
  pendingSecret,
  Refused,
  sealEvent,
  serviceContext,
  UnreadableEntryError,
  type Ledger,
} from '.';
import { newStore } from './testing/open-ledger';

type Counted = Fact<'Counted', { count: number; noteId: string | null }>;

const counters: Aggregate<Counted['data'], Counted> = {
  category: 'counter' as never,
  initial: { count: 0, noteId: null },
  evolve: (_, event) => event.data,
  secretsOf: ({ noteId }) => (noteId ? [noteId] : []),
};

const count = (ledger: Ledger, note?) =>
  ledger.run(counters, 'a', serviceContext(), {
    pendingSecrets: [note],
    decide: (state) =>
      record<Counted>({
        type: 'Counted',
        data: { count: state.count + 1, noteId: note?.id ?? null },
      }),
    reply: ({ state }) => state.count,
  });

let store: ReturnType<typeof newStore>;
let ledger: Ledger;
beforeEach(async () => (ledger = await (store = newStore()).open()));
afterEach(() => ledger.alarm.settled().then(store.remove));

describe('the command loop', () => {
  it('decides again after a conflict, and makes each draft once', async () => {
    const instances = [ledger, await store.open()];
    const make = jest.fn(() => ({ text: 'costly' }));
    const counts = await Promise.all(
      Array.from({ length: 20 }, (_, n) => count(instances[n % 2], pendingSecret('note', make))),
    );
    expect(counts.sort((a, b) => a - b)).toEqual(Array.from({ length: 20 }, (_, n) => n + 1));
    expect(make).toHaveBeenCalledTimes(20);
  });

  it('makes no draft for a refusal', async () => {
    const make = jest.fn();
    const refused = ledger.run(counters, 'a', serviceContext(), {
      pendingSecrets: [pendingSecret('note', make)],
      decide: () => refuse('forbidden', 'No.'),
    });
    await expect(refused).rejects.toThrow(Refused);
    expect(make).not.toHaveBeenCalled();
  });

  it('makes a draft whose id a field holds, however deep, and none that text only quotes', async () => {
    const [held, quoted] = ['held', 'quoted'].map((text) =>
      pendingSecret('note', () => ({ text })),
    );
    const data = { count: 1, noteId: null, proofs: [{ noteId: held.id }], text: `of ${quoted.id}` };
    await ledger.run(counters, 'a', serviceContext(), {
      pendingSecrets: [held, quoted],
      decide: () => record<Counted>({ type: 'Counted', data }),
    });
    expect(await ledger.secrets.find('note', 'counter-a', held.id)).toEqual({ text: 'held' });
    expect(await ledger.secrets.find('note', 'counter-a', quoted.id)).toBeUndefined();
  });

  it('destroys a draft that the final decision has dropped', async () => {
    const note = pendingSecret('note', () => count(ledger).then(() => ({ text: 'overtaken' })));
    await ledger.run(counters, 'a', serviceContext(), {
      pendingSecrets: [note],
      decide: ({ count }) =>
        record<Counted>({ type: 'Counted', data: { count: 9, noteId: count ? null : note.id } }),
    });
    expect(await ledger.secrets.find('note', 'counter-a', note.id)).toBeUndefined();
  });

  it('destroys an entry once the state no longer needs it', async () => {
    const [first, second] = ['first', 'second'].map((text) =>
      pendingSecret('note', () => ({ text })),
    );
    await count(ledger, first);
    await count(ledger, second);
    expect(await ledger.secrets.find('note', 'counter-a', first.id)).toBeUndefined();
    expect(await ledger.secrets.find('note', 'counter-a', second.id)).toEqual({ text: 'second' });
  });

  it('dates no event before the one that it follows', async () => {
    await count(await store.open({ now: () => '2030-01-01T00:00:00.000Z' }));
    await count(await store.open({ now: () => '2029-01-01T00:00:00.000Z' }));
    expect((await store.log.readStream('counter-a', 1, 1))[0].occurredAt).toBe(
      '2030-01-01T00:00:00.000Z',
    );
  });
});

describe('loading', () => {
  const tamper = (sql: string) => new Sqlite(store.path).exec(sql).close();
  const countTo = async (total: number) => {
    for (let n = 0; n < total; n++) await count(ledger);
  };

  it('reads only the tail of a long stream, also in a new instance', async () => {
    await countTo(200);
    const restarted = await store.open();
    const reads = jest.spyOn(store.log, 'readStream');
    expect((await restarted.load(counters, 'a')).state.count).toBe(200);
    expect(Math.min(...reads.mock.calls.map(([, from]) => from))).toBeGreaterThan(170);
  });

  it.each([
    [
      'an edited event',
      `UPDATE events SET body = replace(body, '"count":2', '"count":9')`,
      'seal',
      1,
    ],
    ['a body that is not JSON', `UPDATE events SET body = 'x' WHERE revision = 1`, 'seal', 1],
    ['a removed event', 'DELETE FROM events WHERE revision = 1', 'chain', 1],
    [
      'an event played again',
      'INSERT INTO events SELECT NULL, stream, 3, body FROM events WHERE revision = 0',
      'seal',
      3,
    ],
  ])('refuses a stream with %s, and raises one alarm', async (_, sql, fault, revision) => {
    await countTo(3);
    tamper(sql);
    await expect(count(ledger)).rejects.toThrow(DamagedStreamError);
    await expect(count(ledger)).rejects.toThrow(DamagedStreamError);
    await ledger.alarm.settled();
    const raised = await store.log.readStream('alarm-counter-a', 0, 10);
    expect(raised.map(({ data }) => data)).toEqual([{ stream: 'counter-a', revision, fault }]);
  });

  it.each([
    { type: 'AccessFrozen', version: 1 },
    { type: 'AccessSuspended', version: 2 },
  ])('refuses $type version $version, from a newer release', async (newer) => {
    await count(ledger);
    const [first] = await store.log.readStream('counter-a', 0, 1);
    await store.log.append([
      sealEvent(
        { ...first, ...newer, id: 'next', revision: 1, previousHash: first.hash },
        ledger.keyring,
      ),
    ]);
    await expect(count(ledger)).rejects.toThrow('newer release');
  });

  it('refuses a stream that was cut short behind its snapshot', async () => {
    await countTo(30);
    tamper('DELETE FROM events WHERE revision > 10');
    await expect(ledger.load(counters, 'a')).rejects.toThrow(DamagedStreamError);
  });

  it('does without a snapshot that was altered', async () => {
    await countTo(30);
    tamper(`UPDATE vault SET sealed = randomblob(99) WHERE shelf = 'snapshots'`);
    expect((await ledger.load(counters, 'a')).state.count).toBe(30);
  });

  it('does not open a vault entry that was moved to another stream', async () => {
    const note = pendingSecret('note', () => ({ text: 'mine' }));
    await count(ledger, note);
    expect(await ledger.secrets.find('note', 'counter-b', note.id)).toBeUndefined();
    tamper(`UPDATE vault SET owner = 'counter-b' WHERE shelf = 'secrets'`);
    await expect(ledger.secrets.find('note', 'counter-b', note.id)).rejects.toThrow(
      UnreadableEntryError,
    );
  });
});
