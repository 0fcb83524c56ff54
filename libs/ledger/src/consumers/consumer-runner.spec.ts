import { Backoff, ConsumerRunner } from '.';

const warn = jest.fn();
let runner: ConsumerRunner;
beforeEach(() => {
  jest.useFakeTimers();
  warn.mockClear();
  runner = new ConsumerRunner({ logger: { warn } } as any);
});
afterEach(() => jest.useRealTimers());

const pass = (milliseconds: number) => jest.advanceTimersByTimeAsync(milliseconds);
function apply(type: string) {
  runner.wakeFor([{ type } as any]);
  return pass(0);
}

it('wakes a consumer for its own events only, and once for all that come during a run', async () => {
  let finish!: () => void;
  const run = jest.fn(() => new Promise<void>((resolve) => (finish = resolve)));
  runner.add({ name: 'a', wakesOn: ['AccountErased'], everyMs: 1000, firstAfterMs: 1000, run });
  runner.start();
  await apply('PolicyAmended');
  expect(run).toHaveBeenCalledTimes(0);
  for (let n = 0; n < 3; n++) await apply('AccountErased');
  expect(run).toHaveBeenCalledTimes(1);
  for (let n = 0; n < 2; n++) {
    finish();
    await pass(0);
  }
  expect(run).toHaveBeenCalledTimes(2);
});

it('runs again after a failure, when asked to, and at the interval, until it stops', async () => {
  const start = Date.now();
  const times: number[] = [];
  const run = async () => {
    times.push(Date.now() - start);
    if (times.length === 1) throw new Error('The store is down.');
    return times.length === 2 ? 1000 : undefined;
  };
  runner.add({ name: 'a', everyMs: 60_000, run });
  runner.start();
  await pass(70_000);
  await runner.stop();
  await pass(120_000);
  expect(times).toEqual([0, 5000, 6000, 66_000]);
  expect(warn).toHaveBeenCalledTimes(1);
});

it('backs off each key by the schedule, and starts over after a reset', async () => {
  const backoff = new Backoff((failures) => failures * 1000);
  backoff.fail('a');
  backoff.fail('a');
  await pass(1999);
  expect([backoff.isDue('a'), backoff.isDue('b')]).toEqual([false, true]);
  await pass(1);
  expect(backoff.isDue('a')).toBe(true);
  backoff.reset('a');
  backoff.fail('a');
  await pass(1000);
  expect(backoff.isDue('a')).toBe(true);
});
