import type { Recorded } from '@passledger/domain';
import type { EventLog } from './event-log';
import { InvalidCursorError } from './store';
import { collect, entryOf, eventsOf, idsOf, STORES } from './testing/stores';

describe.each(STORES)('the event log on %s', (_name, useStore) => {
  const open = useStore();
  let log: EventLog;
  beforeEach(async () => void ({ log } = await open()));

  describe('append', () => {
    it('keeps every field of an event, for every later connection', async () => {
      const events = eventsOf('account-u1', 0, 2);
      expect(await log.append(events)).toBe('appended');

      const other = (await open()).log;
      const placed = { position: expect.any(Number), cursor: expect.any(String) };
      const read = await other.readStream('account-u1', 0, 10);
      expect(read).toEqual(events.map((event) => ({ ...event, ...placed })));
      expect(await other.readAll(undefined, 10)).toEqual(read);
    });

    it.each([0, 1, 3])('writes nothing at revision %i when 2 is next', async (revision) => {
      await log.append(eventsOf('account-u1', 0, 2));
      expect(await log.append(eventsOf('account-u1', revision, 3))).toBe('conflict');
      expect(await log.readAll(undefined, 10)).toHaveLength(2);
    });

    it('starts no stream past revision 0', async () => {
      expect(await log.append(eventsOf('account-u1', 1))).toBe('conflict');
    });

    it('accepts a repeat without writing it, even after later events', async () => {
      const appends = [eventsOf('policy', 0, 2), eventsOf('policy', 2)];
      for (const events of [...appends, ...appends]) {
        expect(await log.append(events)).toBe('appended');
      }
      expect(idsOf(await log.readAll(undefined, 10))).toEqual(idsOf(appends.flat()));
    });

    it('refuses a repeat that has grown', async () => {
      const events = eventsOf('policy', 0, 2);
      await log.append(events.slice(0, 1));
      expect(await log.append(events)).toBe('conflict');
    });

    it('lets one of many racing appends win, whole', async () => {
      const logs = [log, (await open()).log];
      const rivals = Array.from({ length: 12 }, () => eventsOf('account-u1', 0, 2));
      const outcomes = await Promise.all(rivals.map((events, n) => logs[n % 2]!.append(events)));
      const winners = rivals.filter((_, n) => outcomes[n] === 'appended');
      expect(winners).toHaveLength(1);
      expect(idsOf(await log.readAll(undefined, 100))).toEqual(idsOf(winners.flat()));
    });

    it('accepts an empty list', async () => {
      expect(await log.append([])).toBe('appended');
    });
  });

  describe('readStream', () => {
    it('reads a range of one stream', async () => {
      await log.append(eventsOf('account-a.b@c', 0, 5));
      await log.append(eventsOf('account-a.b@cd', 0, 5));
      const revisions = async (from: number, limit: number) =>
        (await log.readStream('account-a.b@c', from, limit)).map(({ revision }) => revision);
      expect(await revisions(1, 2)).toEqual([1, 2]);
      expect(await revisions(3, 10)).toEqual([3, 4]);
      expect(await revisions(5, 10)).toEqual([]);
    });

    it('finds nothing in an unknown stream', async () => {
      expect(await log.readStream('account-nobody', 0, 10)).toEqual([]);
    });
  });

  describe('readAll', () => {
    it.each([1, 7, 64, 150])('pages by %i in log order, past the vault', async (limit) => {
      const { vault } = await open();
      const written = [];
      for (let n = 0; n < 4; n++) {
        const events = eventsOf(`account-u${n % 2}`, 40 * Math.floor(n / 2), 40);
        await log.append(events);
        await vault.put('secrets', entryOf(`entry-${n}`), 'new');
        written.push(...events);
      }

      const read: Recorded[] = [];
      while (read.length < written.length) {
        const page = await log.readAll(read.at(-1)?.cursor, limit);
        expect(page).toHaveLength(Math.min(limit, written.length - read.length));
        read.push(...page);
      }
      expect(idsOf(read)).toEqual(idsOf(written));
      expect(read.every((event, n) => n === 0 || event.position > read[n - 1]!.position)).toBe(
        true,
      );
      expect(await log.readAll(read.at(-1)?.cursor, limit)).toEqual([]);
    });

    it("shows another connection's append at once, from any earlier cursor", async () => {
      const other = await open();
      const cursors: (string | undefined)[] = [undefined];
      const written = [];
      for (let n = 0; n < 3; n++) {
        const ids = Array.from({ length: 40 * n }, (_, index) => `entry-${n}-${index}`);
        await Promise.all(ids.map((id) => other.vault.put('secrets', entryOf(id), 'new')));
        expect(await log.readAll(cursors.at(-1), 10)).toEqual([]);

        written.push(...eventsOf('policy', n));
        await other.log.append(written.slice(n));
        await other.vault.put('leases', entryOf(`after-${n}`), 'new');
        for (const [seen, cursor] of cursors.entries()) {
          expect(idsOf(await log.readAll(cursor, 10))).toEqual(idsOf(written.slice(seen)));
        }
        cursors.push((await log.readStream('policy', n, 1))[0]!.cursor);
      }
    });

    it.each(['', 'start', '-1', '1.5', '1-2', '9'.repeat(30)])(
      'refuses the cursor %j',
      async (cursor) => {
        await expect(log.readAll(cursor, 1)).rejects.toThrow(InvalidCursorError);
        const subscription = log.subscribe(cursor, new AbortController().signal);
        await expect(collect(subscription)).rejects.toThrow(InvalidCursorError);
      },
    );
  });

  describe('subscribe', () => {
    it('catches up in bounded batches, then follows, with no gap or repeat', async () => {
      const past = eventsOf('account-u0', 0, 700);
      await log.append(past);
      const [first] = await log.readAll(undefined, 1);
      const writing = Promise.all(
        ['account-u1', 'account-u2'].map(async (stream) => {
          for (let n = 0; n < 15; n++) await log.append(eventsOf(stream, n));
        }),
      );

      const seen: Recorded[] = [];
      for await (const batch of log.subscribe(first!.cursor, new AbortController().signal)) {
        expect(batch.length).toBeLessThanOrEqual(500);
        seen.push(...batch);
        if (seen.length === 729) await log.append(eventsOf('policy', 0));
        if (seen.length >= 730) break;
      }
      await writing;
      expect(seen).toEqual(await log.readAll(first!.cursor, 1000));
    });

    it('ends when its signal aborts, while it waits or before it starts', async () => {
      const stop = new AbortController();
      const waiting = collect(log.subscribe(undefined, stop.signal));
      await log.readAll(undefined, 1);
      stop.abort();
      expect(await waiting).toEqual([]);

      await log.append(eventsOf('policy', 0));
      expect(await collect(log.subscribe(undefined, stop.signal))).toEqual([]);
    });
  });
});
