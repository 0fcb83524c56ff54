import type { Share } from './fair-queue';
import { HashingQueue } from './queue';

const SYSTEM: Share = { source: 'client:mail', keyed: true };
const from = (source: string, account?: string): Share => ({ source, account, keyed: false });

function setUp(leastRate = 2) {
  const clock = { ms: 0 };
  const queue = new HashingQueue({ concurrency: 2, seconds: 3, leastRate, now: () => clock.ms });
  /** Offers jobs that never end, and counts those that may wait. */
  const places = () => {
    for (let n = 0; n < 500; n += 1) queue.run(SYSTEM, () => new Promise(() => {})).catch(() => {});
    return queue.waiting;
  };
  return {
    queue,
    places,
    take: (ms: number) => queue.run(SYSTEM, async () => void (clock.ms += ms)),
  };
}

describe('HashingQueue', () => {
  it('runs jobs in order of arrival, no more at once than it may', async () => {
    const { queue } = setUp();
    const started: number[] = [];
    let [running, most] = [0, 0];
    const job = (n: number) => async () => {
      started.push(n);
      most = Math.max(most, (running += 1));
      await new Promise(setImmediate);
      running -= 1;
    };
    for (let n = 0; n < 6; n += 1) void queue.run(SYSTEM, job(n));
    await queue.drained();
    expect({ started, most, running }).toEqual({
      started: [0, 1, 2, 3, 4, 5],
      most: 2,
      running: 0,
    });
  });

  it('holds its seconds of work at the measured rate', async () => {
    const { take, places } = setUp();
    await take(20);
    expect(places()).toBe(300);
  });

  it('assumes the least rate before any measure, and after a slow one', async () => {
    expect(setUp(40).places()).toBe(120);
    const { take, places } = setUp(40);
    await take(5000);
    expect(places()).toBe(120);
  });

  it('says when to come back', async () => {
    const { queue, places } = setUp();
    places();
    await expect(queue.run(SYSTEM, async () => {})).rejects.toMatchObject({ retryAfterSeconds: 3 });
  });

  it('frees the place of a job that fails', async () => {
    const { queue } = setUp();
    for (let n = 0; n < 3; n += 1) {
      await expect(queue.run(SYSTEM, () => Promise.reject(new Error('failed')))).rejects.toThrow(
        'failed',
      );
    }
    expect(await queue.run(SYSTEM, async () => 'ran')).toBe('ran');
  });
});

describe('a finished job', () => {
  beforeEach(() => jest.useFakeTimers());
  afterEach(() => jest.useRealTimers());

  /** Offers jobs, two of which run at once. `end` ends one, and tells which have been answered. */
  function offer(count: number) {
    const { queue } = setUp();
    const [answered, ends]: [string[], ((outcome: unknown) => void)[]] = [[], []];
    for (let n = 0; n < count; n += 1) {
      void queue
        .run(SYSTEM, () => new Promise((end) => (ends[n] = end)))
        .then(
          () => answered.push(`${n}`),
          () => answered.push(`${n} failed`),
        );
    }
    const after = (ms: number) => jest.advanceTimersByTimeAsync(ms).then(() => answered.toSorted());
    const end = (n: number, outcome?: unknown) => (ends[n](outcome), after(0));
    return { end, after, started: () => ends.length };
  }

  it('is answered at once when no one is in line', async () => {
    const { end } = offer(2);
    expect(await end(1)).toEqual(['1']);
    expect(jest.getTimerCount()).toBe(0);
  });

  it('gives up its place at once, and is answered with the others when the line ends', async () => {
    const { end, started } = offer(4);
    expect([await end(0), started()]).toEqual([[], 3]);
    expect([await end(1, Promise.reject(new Error('failed'))), started()]).toEqual([[], 4]);
    expect(await end(2)).toEqual(['0', '1 failed', '2']);
    expect(jest.getTimerCount()).toBe(0);
  });

  it('waits 20 ms at most, however many others end meanwhile', async () => {
    const { end, after } = offer(8);
    await end(0);
    await after(19);
    expect(await end(1)).toEqual([]);
    expect(await after(1)).toEqual(['0', '1']);
    await end(2);
    expect(await after(20)).toEqual(['0', '1', '2']);
  });
});

describe('a fair share', () => {
  const times = (count: number, share: Share | ((n: number) => Share)) =>
    Array.from({ length: count }, (_, n) => (typeof share === 'function' ? share(n) : share));

  /** Offers all at once to a busy queue. Gives the order of their turns, and who was refused. */
  async function offer(places: number, shares: Share[]) {
    const queue = new HashingQueue({ concurrency: 1, seconds: 1, leastRate: places });
    const [ran, refused]: Share[][] = [[], []];
    await Promise.all([
      queue.run(SYSTEM, async () => {}),
      ...shares.map((share) =>
        queue
          .run(share, async () => ran.push(share))
          .catch((error) => {
            expect(error.name).toBe('HashingBusyError');
            refused.push(share);
          }),
      ),
    ]);
    expect(queue.waiting).toBe(0);
    return { ran, refused };
  }

  it('gives sources turns, and the accounts of one source', async () => {
    const shares = [...times(3, from('a', 'x')), from('a', 'y'), ...times(2, from('b', 'z'))];
    const { ran } = await offer(10, shares);
    expect(ran.map(({ account }) => account).join('')).toBe('xzyzxx');
  });

  it('keeps places and three turns in four for keys, and starves no one', async () => {
    const { ran, refused } = await offer(8, [
      ...times(50, (n) => from(`${n}`)),
      ...times(8, SYSTEM),
    ]);
    expect(ran.map(({ keyed }) => (keyed ? 'K' : '.')).join('')).toBe('KKK.KKK.KK......');
    expect(refused).not.toContain(SYSTEM);
  });

  it.each([
    ['one source', (n: number) => from('a', `${n}`), from('b', 'ada')],
    ['one account, from many sources', (n: number) => from(`${n}`, 'x'), from('b', 'ada')],
    ['one account of the same source', () => from('a', 'x'), from('a', 'ada')],
  ])('makes room in a line that is filled by %s', async (_, greedy, modest) => {
    const { ran, refused } = await offer(20, [...times(40, greedy), modest, ...times(40, greedy)]);
    expect(ran).toContain(modest);
    expect([ran.length, refused.length]).toEqual([20, 61]);
  });

  it('refuses the latest among equals', async () => {
    const shares = times(5, (n) => from(`${n}`, `u${n}`));
    expect(await offer(3, shares)).toEqual({ ran: shares.slice(0, 3), refused: shares.slice(3) });
  });

  it('holds 200 for one account, which leaves it open to systems', async () => {
    const relayed = { ...SYSTEM, account: 'x' };
    const { ran, refused } = await offer(1000, [...times(250, (n) => from(`${n}`, 'x')), relayed]);
    expect(refused).toHaveLength(50);
    expect(ran).toContain(relayed);
  });
});
