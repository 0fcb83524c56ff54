import { once } from 'node:events';
import { connect } from 'node:net';
import { Hasher } from '@passledger/crypto';
import { MINUTE } from '@passledger/domain';
import { eventually } from '../../libs/storage/src/testing/stores';
import { inParallel, outcome, tally } from '../testing/replies';
import { PASSWORD, REAL_HASHING, World, type Reply } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start({
    ...REAL_HASHING,
    PASSLEDGER_TRUSTED_PROXIES: '127.0.0.1',
    PASSLEDGER_KEEP_ALIVE_SECONDS: '650',
  });
  await world.onboard('u1');
});
afterAll(() => world.destroy());
afterEach(() => jest.restoreAllMocks());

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

  it('cannot be passed by a burst, or by a new port for each request', async () => {
    const replies = await inParallel(150, (n) =>
      from(`192.0.2.4:${5000 + n}`, '/v1/claims', { token: 'x' }),
    );
    expect(tally(replies.map(outcome))).toEqual({ '410 link-gone': 100, '429 rate-limited': 50 });
    expect(await signIn('192.0.2.5:5000')).toBe('201');
  });

  it('let a hundred correct sign-ins at once through, from an address with many failures', async () => {
    await fail('192.0.2.6', 90);
    expect(tally(await inParallel(100, () => signIn('192.0.2.6')))).toEqual({ 201: 100 });
  });

  it('free the place of a caller who hangs up', async () => {
    await fail('192.0.2.7', 99);
    const socket = connect(Number(new URL(world.url).port), '127.0.0.1');
    jest.spyOn(world.argon2, 'derive').mockImplementationOnce(async (...input) => {
      socket.destroy();
      await world.must('GET', '/health/ready');
      return world.argon2.derive(...input);
    });
    const body = JSON.stringify(credentials);
    socket.write(
      'POST /v1/portal/sessions HTTP/1.1\r\nHost: x\r\nX-Forwarded-For: 192.0.2.7\r\n' +
        `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    );
    await once(socket, 'close');
    expect(await signIn('192.0.2.7')).toBe('201');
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
  // A new queue has measured no rate, and so has the fewest places.
  beforeEach(() => world.restart());

  /** Sends requests, while no hash ends, until one is refused. Then runs `meanwhile`. */
  async function whileFull(send: (n: number) => Promise<Reply>, meanwhile: () => Promise<void>) {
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
        for (let n = 0; n < 20; n++)
          replies.push(send(replies.length).finally(() => (full = true)));
        await world.must('GET', '/health/ready');
      }
      await meanwhile();
    } finally {
      release();
    }
    const outcomes = tally((await Promise.all(replies)).map(outcome));
    stalled.mockRestore();
    return outcomes;
  }

  it('answers 503 with Retry-After when it is full, counts no failure, and recovers', async () => {
    const verify = () =>
      world.call('POST', '/v1/verifications', { accountName: 'ghost', password: 'wrong' });
    const outcomes = await whileFull(verify, async () => {
      const events = await world.eventsDuring(async () => {
        const busy = await verify();
        expect(outcome(busy)).toBe('503 overloaded');
        expect(busy.headers.get('retry-after')).toMatch(/^[1-9]$/);
      });
      expect(events).toEqual([]);
    });
    expect(Object.keys(outcomes)).toEqual(['200', '503 overloaded']);
    expect(outcomes[200]).toBeGreaterThanOrEqual(100);
    expect(await world.verify('u1')).toBe('ok');
  });

  it('keeps room for a system when callers without a key have filled it', async () => {
    const signIn = (n: number) =>
      world.call(
        'POST',
        '/v1/portal/sessions',
        { accountName: 'ghost', password: 'wrong' },
        { key: null, headers: { 'x-forwarded-for': `198.51.100.${n % 250}` } },
      );
    let verification!: Promise<Reply>;
    const outcomes = await whileFull(signIn, async () => {
      const verify = jest.spyOn(Hasher.prototype, 'verify');
      verification = world.call('POST', '/v1/verifications', {
        accountName: 'ghost',
        password: 'by a system',
      });
      await eventually(() =>
        expect(verify.mock.calls.map(([, typed]) => typed)).toContain('by a system'),
      );
    });
    expect(outcomes['503 overloaded']).toBeGreaterThan(0);
    expect(outcome(await verification)).toBe('200');
  });
});

describe('a connection', () => {
  async function answerTo(bytes: string) {
    const socket = connect(Number(new URL(world.url).port), '127.0.0.1');
    socket.end(bytes);
    return Buffer.concat(await socket.toArray())
      .toString()
      .split('\r\n\r\n');
  }

  it.each([
    [431, 'headers-too-large', `GET / HTTP/1.1\r\nCookie: ${'a'.repeat(17_000)}\r\n\r\n`],
    [400, 'invalid-request', 'no request\r\n\r\n'],
  ])('that cannot be read gets %i %s, as a problem document', async (status, code, bytes) => {
    const [head, body] = await answerTo(bytes);
    expect(head).toMatch(new RegExp(`^HTTP/1.1 ${status} .*application/problem\\+json`, 's'));
    expect(JSON.parse(body)).toMatchObject({ status, code });
  });

  it('is kept alive for as long as the setting says', async () => {
    const { headers } = await world.call('GET', '/health/live');
    expect(headers.get('keep-alive')).toBe('timeout=650');
  });
});
