import timers from 'node:timers/promises';
import { inspect } from 'node:util';
import { StartError } from '../start-error';
import { openEventStoreDb } from '../open-store';
import { StoreUnavailableError, type Store } from '../store';
import { StandIn } from '../testing/stand-in';
import { collect, entryOf, eventsOf, eventually, idsOf } from '../testing/stores';

describe('the EventStoreDB adapter, when the server misbehaves', () => {
  let server: StandIn;
  let store: Store;
  const open = (url: string) => openEventStoreDb(url, 'PASSLEDGER_STORE_URL');

  /** For a case that waits a deadline out. A busy machine may miss so short a one unaided. */
  async function shortenDeadline(milliseconds: number) {
    await store.close();
    store = await eventually(() => open(`${server.url}&defaultDeadline=${milliseconds}`));
  }

  beforeEach(async () => {
    server = await new StandIn().start();
    store = await open(`${server.url}&defaultDeadline=20000&takeoverDelay=0`);
  });
  afterEach(async () => {
    jest.restoreAllMocks();
    await store.close();
    server.stop();
  });

  describe.each(['lose-request', 'lose-reply', 'withhold-reply'] as const)('with %s', (fault) => {
    beforeEach(async () => {
      if (fault !== 'withhold-reply') return;
      await shortenDeadline(1000);
      // By the adapter's clock, the withheld reply costs one deadline and nothing else takes time.
      const written = server.log.all.length;
      const now = () => (server.log.all.length > written ? 1001 : 0);
      jest.spyOn(performance, 'now').mockImplementation(now);
    });

    it('settles an append, with no duplicate or loss', async () => {
      const events = eventsOf('policy', 0, 2);
      server.failNextAppend(fault);
      expect(await store.log.append(events)).toBe('appended');
      expect(idsOf(server.log.all)).toEqual(idsOf(events));
    });

    it('does not take its own vault write for a rival', async () => {
      server.failNextAppend(fault);
      const version = await store.vault.put('secrets', entryOf('a'), 'new');
      expect(await store.vault.get('secrets', 'a')).toEqual({ ...entryOf('a'), version });
    });
  });

  it('says that the store is unavailable when an append cannot be settled', async () => {
    const hasty = await eventually(() => open(`${server.url}&defaultDeadline=300`));
    const events = eventsOf('policy', 0);
    server.appendFault = () => 'lose-reply';
    await expect(hasty.log.append(events)).rejects.toThrow(StoreUnavailableError);
    await hasty.close();

    server.appendFault = () => undefined;
    expect(await store.log.append(events)).toBe('appended');
    expect(server.log.all).toHaveLength(1);
  });

  it.each([
    ['is down', () => server.stop(), () => server.start()],
    ['hangs', () => (server.silent = true), async () => (server.silent = false)],
  ])('fails reads and subscriptions while it %s, and recovers', async (_, leave, comeBack) => {
    await store.log.append(eventsOf('policy', 0));
    await shortenDeadline(1000);
    const batches = await eventually(async () => {
      const subscription = store.log.subscribe(undefined, new AbortController().signal);
      const batches = subscription[Symbol.asyncIterator]();
      await batches.next();
      return batches;
    });
    const dropped = expect(batches.next()).rejects.toThrow(StoreUnavailableError);

    leave();
    await expect(store.log.readStream('policy', 0, 1)).rejects.toThrow(StoreUnavailableError);
    await expect(store.log.readAll(undefined, 1)).rejects.toThrow(StoreUnavailableError);
    await expect(store.vault.get('keys', 'a')).rejects.toThrow(StoreUnavailableError);
    await expect(collect(store.vault.list('keys'))).rejects.toThrow(StoreUnavailableError);
    await dropped;

    await comeBack();
    expect(await eventually(() => store.log.readAll(undefined, 5))).toHaveLength(1);
  });

  it('does not make each queued request wait for a node that hangs', async () => {
    await shortenDeadline(1000);
    server.silent = true;
    await expect(store.vault.get('keys', 'a')).rejects.toThrow('no answer within 1000 ms');
    jest.spyOn(performance, 'now').mockReturnValue(performance.now());
    const { reads } = server.traffic;
    await expect(store.vault.get('keys', 'a')).rejects.toThrow(StoreUnavailableError);
    expect(server.traffic.reads).toBe(reads);
  });

  it('follows a node that is no longer the leader to the one that is', async () => {
    const leader = (server.leader = await new StandIn().start());
    try {
      expect(await store.log.append(eventsOf('policy', 0))).toBe('appended');
      expect([server.log.all.length, leader.log.all.length]).toEqual([0, 1]);
    } finally {
      leader.stop();
    }
  });

  it('reads from a new leader, but sends it no append while the old may still answer', async () => {
    const wary = await open(`${server.url}&defaultDeadline=20000&takeoverDelay=8000`);
    const leader = (server.leader = await new StandIn().start());
    let [now, waited] = [0, 0];
    const clock = jest.spyOn(performance, 'now').mockImplementation(() => now);
    const sleep = jest.spyOn(timers, 'setTimeout').mockImplementation(async (delay = 0) => {
      expect(leader.log.all).toEqual([]);
      waited += delay;
      now += delay;
    });
    try {
      expect(await wary.log.readStream('policy', 0, 1)).toEqual([]);
      now += 3000;
      expect(await wary.log.append(eventsOf('policy', 0))).toBe('appended');
      expect(await wary.log.append(eventsOf('policy', 1))).toBe('appended');
      expect(waited).toBe(5000);
    } finally {
      for (const spy of [clock, sleep]) spy.mockRestore();
      await wary.close();
      leader.stop();
    }
  });

  it.each([1, 2])(
    'refuses to start on %i unreachable hosts, showing no password',
    async (count) => {
      server.stop();
      const hosts = Array(count).fill(`127.0.0.1:${server.port}`).join();
      const error = await open(`esdb://svc:hunter2@${hosts}?tls=false`).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(StartError);
      expect(error.message).toContain('PASSLEDGER_STORE_URL');
      expect(inspect(error)).not.toContain('hunter2');
    },
  );

  describe('or is busy', () => {
    async function trafficOf(action: () => Promise<unknown>) {
      const before = { ...server.traffic };
      await action();
      return {
        reads: server.traffic.reads - before.reads,
        events: server.traffic.events - before.events,
      };
    }

    it('passes over other traffic once, and then finds the end in one small read', async () => {
      await store.log.append(eventsOf('policy', 0));
      const [last] = await store.log.readAll(undefined, 1);
      const other = await open(`${server.url}&defaultDeadline=20000&streamPrefix=other`);
      await other.log.append(eventsOf('noise', 0, 1000));
      await other.close();

      const catchUp = () => store.log.readAll(last!.cursor, 1000);
      expect((await trafficOf(catchUp)).events).toBeLessThan(100);
      await catchUp();
      expect(await trafficOf(catchUp)).toEqual({ reads: 1, events: 1 });
    });

    it('reads a stream or a much rewritten entry in one call', async () => {
      let version: number | 'new' = 'new';
      for (let n = 0; n < 5; n++)
        version = (await store.vault.put('leases', entryOf('a'), version)) as number;
      expect(await trafficOf(() => store.vault.get('leases', 'a'))).toEqual({
        reads: 1,
        events: 1,
      });
      expect((await trafficOf(() => store.log.readStream('policy', 0, 1000))).reads).toBe(1);
    });
  });
});
