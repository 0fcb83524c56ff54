import { outcome } from '../testing/replies';
import { PASSWORD, World, type CallOptions } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start();
  await world.onboard('u1');
  await world.must('POST', '/v1/accounts/u1/suspension', { reason: 'Inquiry' });
});
afterAll(() => world.destroy());

const account = { accountName: 'u2', email: 'u2@example.edu' };

/** Expects a problem document that names the cause, and no trace of the request. */
async function refuses(
  status: number,
  cause: string,
  ...request: [string, string, unknown?, CallOptions?]
) {
  const events = await world.eventsDuring(async () => {
    const reply = await world.call(...request);
    expect(reply.body).toMatchObject({
      status,
      title: expect.any(String),
      code: expect.any(String),
      detail: expect.stringContaining(cause),
    });
    expect(reply.status).toBe(status);
    expect(reply.headers.get('content-type')).toMatch(/^application\/problem\+json/);
    expect(JSON.stringify(reply.body)).not.toContain(PASSWORD);
  });
  expect(events).toEqual([]);
}

describe('a body', () => {
  it.each([
    ['cut short', 'JSON', `{"password": "${PASSWORD}`],
    ['unquoted', 'JSON', `{"password": ${PASSWORD}}`],
    ['in Latin-1', 'UTF-8', '{"givenName": "Zo\xeb"}'],
    ['an array', 'object', '[]'],
    ['null', 'object', 'null'],
    ['empty', 'accountName is required', ''],
    ['deeply nested', 'nested', `{"publicFacts": ${'['.repeat(30_000)}${']'.repeat(30_000)}}`],
    ['with a number beyond all bounds', 'too large', '{"givenName": 1e999}'],
    ['a list of 1001 items', '1000 items', JSON.stringify({ publicFacts: Array(1001).fill(1) })],
    ['a crowd of objects', '400 objects', JSON.stringify({ publicFacts: Array(400).fill({}) })],
    ['a crowd of fields', '100 fields', JSON.stringify({ ...Array(101).fill(1) })],
    ['with __proto__', '__proto__', '{"__proto__": {"roles": ["admin"]}}'],
    ['with constructor', 'constructor', '{"constructor": 1}'],
  ])('that is %s is refused', (_, cause, text) =>
    refuses(400, cause, 'POST', '/v1/accounts', Buffer.from(text, 'latin1')),
  );

  it('may be 64 KiB and no more', async () => {
    const padded = (bytes: number) => Buffer.from('{"password": "x"}'.padEnd(bytes));
    expect(outcome(await world.call('POST', '/v1/password-checks', padded(65_536)))).toMatch(
      /^200/,
    );
    await refuses(413, '64 KiB', 'POST', '/v1/password-checks', padded(65_537));
  });

  it.each(['text/plain', 'application/x-www-form-urlencoded'])('of type %s is refused', (type) =>
    refuses(415, 'application/json', 'POST', '/v1/accounts', account, {
      headers: { 'content-type': type },
    }),
  );

  it('with a huge password gets an ordinary answer', async () => {
    const huge = 'aB3-'.repeat(15_000);
    expect(await world.verify('u1', huge)).toBe('invalid');
    expect(outcome(await world.call('POST', '/v1/password-checks', { password: huge }))).toBe(
      '200 too-long',
    );
  });
});

describe('a field', () => {
  it.each([
    ['accountName', 7],
    ['accountName', ['u2']],
    ['accountName', null],
    ['accountName', ''],
    ['accountName', '$all'],
    ['accountName', '$$account-u1'],
    ['accountName', '../u2'],
    ['accountName', 'u2\n'],
    ['accountName', '\u212aim'],
    ['accountName', 'u'.repeat(65)],
    ['email', undefined],
    ['email', 'u2@example.edu\r\nBcc: x@example.org'],
    ['email', 'u2@example.edu\n'],
    ['email', 'u2@example.edu, x@example.org'],
    ['email', 'Ada <u2@example.edu>'],
    ['email', 'u2\ud800@example.edu'],
    ['recoveryEmail', 'u2\u2028@example.edu'],
    ['givenName', 'Ada\r\nSubject: x'],
    ['givenName', { first: 'Ada' }],
    ['publicFacts', '1990-01-02'],
    ['publicFacts', [1990]],
    ['supervisor', 'u2'],
    ['locale', 'tlh'],
    ['roles', ['admin']],
  ])('%s is refused as %j', (field, value) =>
    refuses(400, field, 'POST', '/v1/accounts', { ...account, [field]: value }),
  );

  it.each([
    ['password', '/v1/verifications', { accountName: 'u1', password: 1234567890 }],
    ['password', '/v1/portal/sessions', { accountName: 'u1', password: { $ne: '' } }],
    ['proof', '/v1/accounts/u1/assisted-reset', { proof: [{ type: 'challenge' }] }],
    [
      'proof.answers',
      '/v1/accounts/u1/assisted-reset',
      { proof: { type: 'challenge', answers: [null] } },
    ],
    ['proof.seen', '/v1/accounts/u1/assisted-reset', { proof: { type: 'photo-id', seen: true } }],
    ['revoke', '/v1/accounts/u1/compromise-reports', { reason: 'Phished', revoke: 'false' }],
    [
      'changes.minLength',
      '/v1/policy/amendments',
      { changes: { minLength: '12' }, reachesExisting: true },
    ],
    ['roles', '/v1/clients', { name: 'x', roles: ['root'] }],
  ])('%s of %s is refused when it is of the wrong kind', (field, path, body) =>
    refuses(400, field, 'POST', path, body),
  );

  it('is refused, not ignored, by a command that takes none', () =>
    refuses(400, 'dryRun', 'DELETE', '/v1/accounts/u1', { dryRun: true }));
});

describe('an address', () => {
  it.each([
    ['limit', '/v1/accounts?limit=0'],
    ['limit', '/v1/accounts?limit=1001'],
    ['limit', '/v1/accounts?limit=1&limit=2'],
    ['state', '/v1/accounts?state=sleepy'],
    ['colour', '/v1/accounts?colour=red'],
    ['constructor', '/v1/accounts?constructor=1'],
    ['asOf', '/v1/accounts/u1?asOf=2026-02-30T00:00:00Z'],
    ['asOf', '/v1/accounts/u1/history?asOf=2026-01-01'],
    ['from', '/v1/audit/resets?from=yesterday'],
    ['cursor', '/v1/audit/resets?cursor=nonsense'],
    ['cursor', '/v1/audit/events?cursor=PmFiYw'],
    ['name', '/v1/accounts/%24all/events'],
    ['malformed', '/v1/accounts/%ff'],
  ])('with a bad %s is refused: %s', (cause, path) => refuses(400, cause, 'GET', path));

  it('with an option that belongs in the body is refused, not obeyed without it', async () => {
    await refuses(400, 'dryRun', 'POST', '/v1/policy/amendments?dryRun=true', {
      reachesExisting: true,
    });
    await refuses(400, 'systems', 'DELETE', '/v1/accounts/u1/suspension?systems=lab');
  });

  it('of no route is a problem document too', () => refuses(404, 'route', 'POST', '/v1/clock', {}));
});

it('refuses an Idempotency-Key that is too long', () =>
  refuses(400, 'Idempotency-Key', 'POST', '/v1/accounts', account, {
    headers: { 'idempotency-key': 'k'.repeat(256) },
  }));

it.each(['policy', 'installation', 'client-admin', 'constructor'])(
  'keeps an account named %s apart from the streams of the service',
  async (name) => {
    expect(await world.eventsDuring(() => world.register(name))).toMatchObject([
      { stream: `account-${name}`, revision: 0 },
    ]);
  },
);
