import { HashingQueue } from './queue';

function setUp(leastRate = 2) {
  const clock = { ms: 0 };
  const queue = new HashingQueue({ concurrency: 2, seconds: 3, leastRate, now: () => clock.ms });
  /** Offers jobs that never end, and counts those that may wait. */
  const places = () => {
    for (let n = 0; n < 500; n += 1) queue.run(() => new Promise(() => {})).catch(() => {});
    return queue.waiting;
  };
  return { queue, places, take: (ms: number) => queue.run(async () => void (clock.ms += ms)) };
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
    for (let n = 0; n < 6; n += 1) void queue.run(job(n));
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
    await expect(queue.run(async () => {})).rejects.toMatchObject({ retryAfterSeconds: 3 });
  });

  it('frees the place of a job that fails', async () => {
    const { queue } = setUp();
    for (let n = 0; n < 3; n += 1) {
      await expect(queue.run(() => Promise.reject(new Error('failed')))).rejects.toThrow('failed');
    }
    expect(await queue.run(async () => 'ran')).toBe('ran');
  });
});
