import { text } from 'node:stream/consumers';
import { inspect } from 'node:util';
import {
  AlreadyShownError,
  ConnectionError,
  PassledgerClient,
  ProblemError,
  TimeoutError,
  UnexpectedAnswerError,
} from '.';
import { pause, retryAfterMs } from './retry';
import {
  hangUp,
  holdTimers,
  json,
  problem,
  stall,
  timeOut,
  useScriptedService,
  type Step,
} from './testing/scripted-service';

jest.mock('./retry', () => ({ ...jest.requireActual('./retry'), pause: jest.fn(async () => {}) }));
beforeEach(() => jest.mocked(pause).mockClear());

const service = useScriptedService();
const done = json({ expiresAt: null });
const page =
  (status: number, headers = {}): Step =>
  (response) =>
    response.writeHead(status, headers).end('<h1>Proxy</h1>');
const waits = () => jest.mocked(pause).mock.calls.map(([milliseconds]) => milliseconds);

describe('retries', () => {
  it('repeats a command under one key, and gives the next command another', async () => {
    const client = service.client([
      hangUp,
      problem(503, 'store-unavailable'),
      page(502),
      done,
      done,
    ]);
    await client.issueInitialPassword('ann');
    await client.issueInitialPassword('ann');
    const [first, ...others] = service.header('idempotency-key');
    expect(others.map((key) => key === first)).toEqual([true, true, true, false]);
  });

  it('gives up after the retries, and tells the key to try again with', async () => {
    const client = service.client([hangUp, hangUp, done], { retries: 1 });
    const error = await client.issueInitialPassword('ann').catch((error) => error);
    expect(error).toBeInstanceOf(ConnectionError);
    await client.issueInitialPassword('ann', { idempotencyKey: error.idempotencyKey });
    expect(service.header('idempotency-key')).toEqual(Array(3).fill(error.idempotencyKey));
  });

  it.each([hangUp, page(504), problem(503, 'store-unavailable')])(
    'never spends a link twice when the outcome is unknown (%#)',
    async (failure) => {
      await expect(
        service.client([failure, done]).collectPassword({ token: 't' }),
      ).rejects.toThrow();
      expect(service.requests).toHaveLength(1);
    },
  );

  it('repeats any request that was turned away, no sooner than Retry-After', async () => {
    const client = service.client([
      problem(429, 'rate-limited', { 'retry-after': '7' }),
      problem(503, 'overloaded'),
      done,
    ]);
    await client.signIn({ accountName: 'ann', password: 'secret' });
    expect(waits().map((wait) => Math.floor(wait / 1000))).toEqual([7, 0]);
  });

  it('leaves a wait of over a minute to the caller', async () => {
    const client = service.client([problem(503, 'overloaded', { 'retry-after': '61' }), done]);
    await expect(client.getPolicy()).rejects.toMatchObject({ code: 'overloaded' });
  });

  it('reads Retry-After as a date too, and ignores nonsense', () => {
    expect(retryAfterMs(new Date(Date.now() + 3_600_000).toUTCString())).toBeGreaterThan(3_000_000);
    expect(['soon', '', null].map(retryAfterMs)).toEqual([0, 0, 0]);
  });

  it('says so when a repeat lacks the secret', async () => {
    const client = service.client([hangUp, json({ id: 'c1' }, 201)]);
    const error = await client
      .createClient({ name: 'hr', roles: ['viewer'] })
      .catch((error) => error);
    expect(error).toBeInstanceOf(AlreadyShownError);
    expect(error.answer).toEqual({ id: 'c1' });
  });
});

describe('errors', () => {
  it.each([
    [409, 'minimum-age'],
    [500, 'internal-error'],
  ])('gives a %i as it came, at once', async (status, code) => {
    const error = await service
      .client([problem(status, code), done])
      .getPolicy()
      .catch((error) => error);
    expect(error).toBeInstanceOf(ProblemError);
    expect(error).toMatchObject({ status, code, message: `It is ${code}.`, violations: [] });
  });

  it.each([200, 307, 404])(
    'takes no page with status %i for an answer, and follows no redirect',
    async (status) => {
      const client = service.client([page(status, { location: '/elsewhere' }), done]);
      await expect(client.getPolicy()).rejects.toBeInstanceOf(UnexpectedAnswerError);
      expect(service.requests).toHaveLength(1);
    },
  );

  it.each<[string, Step]>([
    ['an answer', stall],
    ['the rest of one', (response) => response.write('{')],
  ])('times out waiting for %s', async (_, step) => {
    holdTimers();
    const fetching = jest.spyOn(globalThis, 'fetch');
    let failure;
    await new Promise((arrived) => {
      const script: Step[] = [(response) => arrived(step(response))];
      failure = service
        .client(script, { timeoutMs: 50, retries: 0 })
        .getPolicy()
        .catch((error) => error);
    });
    if (step !== stall) await fetching.mock.results[0]!.value;
    fetching.mockRestore();
    await timeOut(50);
    expect(await failure).toBeInstanceOf(TimeoutError);
  });

  it("ends with the caller's own reason on an abort", async () => {
    const caller = new AbortController();
    const client = service.client([() => caller.abort('enough'), done]);
    await expect(client.getPolicy({ signal: caller.signal })).rejects.toBe('enough');
  });

  it('throws when a download breaks off', async () => {
    const client = service.client([
      (response) =>
        response
          .writeHead(200, { 'content-type': 'text/csv' })
          .write('a,b', () => response.destroy()),
    ]);
    await expect(text(client.downloadResets())).rejects.toBeInstanceOf(ConnectionError);
  });
});

describe('a download on a connection that is to be closed', () => {
  // Node 20's fetch takes the loss of such a connection for the end of the body.
  const answering = (type: string, body: string, end: 'whole' | 'cut') =>
    service.client([
      (response) => {
        response.writeHead(200, { 'content-type': type, connection: 'close' });
        response.write(body.slice(0, -5));
        response.write(body.slice(-5), () => (end === 'cut' ? response.destroy() : response.end()));
      },
    ]);
  const EVENTS = '{"format":"f"}\n{"id":"1","data":{"checkpoint":{}}}\n';

  it.each(['', '"a","b"', '"a","b"\r\n"c', '"a","b"\r'])(
    'throws for a CSV cut at %j',
    async (body) => {
      const download = answering('text/csv', body, 'cut').downloadResets();
      await expect(text(download)).rejects.toBeInstanceOf(ConnectionError);
    },
  );

  it.each([EVENTS, `${EVENTS}{"checkpoint":{`])('throws for an export cut at %j', async (body) => {
    const download = answering('application/x-ndjson', body, 'cut').exportLog();
    await expect(text(download)).rejects.toBeInstanceOf(ConnectionError);
  });

  it('takes a whole CSV, and the whole export of a damaged log', async () => {
    const csv = '"a","b"\r\n"c","d"\r\n';
    expect(await text(answering('text/csv', csv, 'whole').downloadResets())).toBe(csv);
    const log = `${EVENTS}{"checkpoint":null,"damage":{}}\n`;
    expect(await text(answering('application/x-ndjson', log, 'whole').exportLog())).toBe(log);
  });
});

describe('addresses and keys', () => {
  it('keeps each value in its place, under the path of a proxy', async () => {
    const client = service.client([done], { url: `${service.url()}/ledger/` });
    await client.getAccount('a/b?c#', { asOf: '2026-03-01T09:00:00+10:00' });
    expect(service.requests[0].url).toBe(
      '/ledger/v1/accounts/a%2Fb%3Fc%23?asOf=2026-03-01T09%3A00%3A00%2B10%3A00',
    );
  });

  it.each(['', '.', '..', undefined])(
    'refuses the name %p, which would reach another route',
    async (name) => {
      await expect(service.client([done]).removeGroupMember('lab', name!)).rejects.toThrow(
        TypeError,
      );
      expect(service.requests).toEqual([]);
    },
  );

  it('never shows a key or a password of its settings', () => {
    expect(inspect(service.client([]), { depth: null, showHidden: true })).not.toContain(
      'plk_test',
    );
    expect(() => service.client([], { key: 'plk_a\nb' })).toThrow(
      'The key must be one word of printable ASCII.',
    );
    expect(() => new PassledgerClient({ url: 'http://me:secret@127.0.0.1' })).toThrow(
      /^The url must be [a-z ,]+\.$/,
    );
  });
});

describe('a list', () => {
  const pages = [
    json({ items: [1, 2], next: 'b' }),
    json({ items: [], next: 'c' }),
    json({ items: [3], next: null }),
  ];

  it('gives one page when awaited', async () => {
    expect(await service.client(pages).listAccounts()).toEqual({ items: [1, 2], next: 'b' });
    expect(service.requests).toHaveLength(1);
  });

  it('goes through all pages with the same filter, past an empty one', async () => {
    const items = [];
    for await (const item of service.client(pages).listAccounts({ locked: false, cursor: 'a' }))
      items.push(item);
    expect(items).toEqual([1, 2, 3]);
    expect(service.requests.map(({ url }) => url)).toEqual(
      ['a', 'b', 'c'].map((cursor) => `/v1/accounts?locked=false&cursor=${cursor}`),
    );
  });
});
