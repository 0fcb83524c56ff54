import { AddressLimiter } from './address-limiter';

const clock = { now: () => '2026-01-01T00:00:00.000Z' };

/** Sends a burst from one address, and counts what became of it. */
async function burst(limiter: AddressLimiter, count: number, fails: (n: number) => boolean) {
  const seen: Record<string, number> = {};
  let [underWay, most] = [0, 0];
  const attempt = async (n: number) => {
    const end = await limiter.begin('192.0.2.1');
    most = Math.max(most, (underWay += 1));
    await new Promise(setImmediate);
    underWay -= 1;
    end(fails(n));
    end(true);
    return fails(n) ? 'failed' : 'ok';
  };
  const attempts = Array.from({ length: count }, (_, n) =>
    attempt(n).catch((error) => error.refusal.code),
  );
  for (const outcome of await Promise.all(attempts)) seen[outcome] = (seen[outcome] ?? 0) + 1;
  return { ...seen, most };
}

describe('AddressLimiter', () => {
  it('judges no more of a burst than the limit', async () => {
    expect(await burst(new AddressLimiter(10, clock), 300, () => true)).toEqual({
      failed: 10,
      'rate-limited': 290,
      most: 10,
    });
  });

  it('lets every success through, also one failure short of the limit', async () => {
    expect(await burst(new AddressLimiter(10, clock), 300, (n) => n < 9)).toEqual({
      failed: 9,
      ok: 291,
      most: 10,
    });
  });

  it('bounds what is under way and what waits, and counts no overload as a failure', async () => {
    const limiter = new AddressLimiter(100, clock);
    expect(await burst(limiter, 700, () => false)).toEqual({ ok: 532, overloaded: 168, most: 32 });
    expect(await burst(limiter, 1, () => false)).toEqual({ ok: 1, most: 1 });
  });
});
