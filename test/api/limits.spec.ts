import { MINUTE } from '@passledger/domain';
import { inParallel, outcome, tally } from '../testing/replies';
import { PASSWORD, REAL_HASHING, World, type Reply } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start({ ...REAL_HASHING, PASSLEDGER_TRUSTED_PROXIES: '127.0.0.1' });
  await world.onboard('u1');
});
afterAll(() => world.destroy());

describe('failures on routes that need no key', () => {
  const from = (address: string, path: string, body: object, key: string | null = null) =>
    world.call('POST', path, body, { key, headers: { 'x-forwarded-for': address } });
  const credentials = { accountName: 'u1', password: PASSWORD };
  const signIn = async (address: string) =>
    outcome(await from(address, '/v1/portal/sessions', credentials));
  const fail = async (address: string, count: number) =>
    tally(
      (await inParallel(count, () => from(address, '/v1/claims', { token: 'x' }))).map(outcome),
    );

  it('are limited to 100 a minute for each address, while successes are free', async () => {
    expect(await fail('192.0.2.1', 99)).toEqual({ '410 link-gone': 99 });
    expect(tally(await inParallel(5, () => signIn('192.0.2.1')))).toEqual({ 201: 5 });
    expect(await fail('192.0.2.1', 1)).toEqual({ '410 link-gone': 1 });

    world.clock.advance(20_000);
    const limited = await from('192.0.2.1', '/v1/portal/sessions', credentials);
    expect([outcome(limited), limited.headers.get('retry-after')]).toEqual([
      '429 rate-limited',
      '40',
    ]);
    expect(await signIn('192.0.2.2')).toBe('201');
    expect((await from('192.0.2.1', '/v1/verifications', credentials, world.adminKey)).status).toBe(
      200,
    );

    world.clock.advance(MINUTE - 20_000);
    expect(await signIn('192.0.2.1')).toBe('201');
  });

  it('count a whole IPv6 /64 as one address', async () => {
    await fail('2001:db8:0:1::1', 100);
    expect(await signIn('2001:db8:0:1::2')).toBe('429 rate-limited');
    expect(await signIn('2001:db8:0:2::1')).toBe('201');
  });

  it('include every request for a recovery link, since none is seen to fail', async () => {
    await fail('192.0.2.3', 99);
    await from('192.0.2.3', '/v1/recovery-requests', { accountName: 'ghost' });
    expect(await signIn('192.0.2.3')).toBe('429 rate-limited');
  });
});

describe('the hashing queue', () => {
  it('answers 503 with Retry-After when it is full, counts no failure, and recovers', async () => {
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    const stalled = jest.spyOn(world.argon2, 'derive').mockImplementation(async (_, __, bytes) => {
      await released;
      return Buffer.alloc(bytes);
    });

    const replies: Promise<Reply>[] = [];
    let full = false;
    try {
      while (!full && replies.length < 3000) {
        for (let n = 0; n < 20; n++) {
          const body = { accountName: 'ghost', password: 'wrong' };
          replies.push(world.call('POST', '/v1/verifications', body).finally(() => (full = true)));
        }
        await world.must('GET', '/health/ready');
      }
      const events = await world.eventsDuring(async () => {
        const busy = await world.signIn('u1', 'wrong');
        expect(outcome(busy)).toBe('503 overloaded');
        expect(busy.headers.get('retry-after')).toMatch(/^[1-9]$/);
      });
      expect(events).toEqual([]);
      expect((await world.account('u1')).locked).toBe(false);
    } finally {
      release();
    }

    const outcomes = tally((await Promise.all(replies)).map(outcome));
    stalled.mockRestore();
    expect(Object.keys(outcomes)).toEqual(['200', '503 overloaded']);
    expect(outcomes[200]).toBeGreaterThanOrEqual(100);
    expect(await world.verify('u1')).toBe('ok');
  });
});
