import { after, DAY } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { World } from '../testing/world';

let world: World;
let security: string;
beforeAll(async () => {
  world = await World.start();
  security = await world.keyFor('csirt', 'security');
  await world.onboard('u1', {
    givenName: 'Zoë',
    familyName: 'Ng',
    email: 'zoe+uni@example.edu',
    recoveryEmail: 'family@example.org',
  });
  await world.onboard('u2', {
    givenName: '小明',
    familyName: '王',
    recoveryEmail: 'family@example.org',
  });
  await world.onboard('u3', { givenName: 'Zoe', email: 'named@example.edu' });
  await world.register('named@example.edu', { email: 'other@example.edu' });
  await world.register('gone', { givenName: 'Zoe' });
  await world.must('DELETE', '/v1/accounts/gone');
});
afterAll(() => world.destroy());

async function names(filter: Record<string, string>) {
  const path = `/v1/accounts?${new URLSearchParams(filter)}`;
  const { items } = await world.must('GET', path, undefined, { key: security });
  return items.map((each: any) => each.accountName);
}

describe('a search', () => {
  it.each([
    ['ZOE', ['u1', 'u3']],
    ['ng zoë', ['u1']],
    ['王小明', ['u2']],
    ['Family@Example.org', ['u1', 'u2']],
    ['zoe+uni＠example.edu', ['u1']],
    ['gone@example.edu', []],
    ["' OR 1 --", []],
  ])('for %s finds %j', async (search, expected) => {
    expect(await names({ search })).toEqual(expected);
  });

  it('pages, takes other filters, and refuses a blank', async () => {
    const { next: cursor } = await world.must('GET', '/v1/accounts?search=zoe&limit=1');
    expect(await names({ search: 'zoe', cursor })).toEqual(['u3']);
    expect(await names({ search: 'zoe', state: 'none' })).toEqual([]);
    expect(outcome(await world.call('GET', '/v1/accounts?search=+'))).toBe('400 invalid-request');
  });

  it('is not in the service log', () => {
    expect(world.logs.join()).not.toMatch(/zoe/i);
  });
});

describe('an owner', () => {
  it('signs in and recovers by an address that is only theirs', async () => {
    const key = await world.session('ZOE+uni@example.edu');
    const { account } = await world.must('GET', '/v1/portal/session', undefined, { key });
    expect(account.accountName).toBe('u1');
    await world.must(
      'POST',
      '/v1/recovery-requests',
      { accountName: 'u2@example.edu' },
      { key: null },
    );
    expect((await world.events('u2')).at(-1).type).toBe('RecoveryRequested');
  });

  it('gets one answer for a wrong password, a shared address and an unknown one', async () => {
    const answers = [
      await world.signIn('u2@example.edu', 'Wrong-password-1'),
      await world.signIn('family@example.org'),
      await world.signIn('no+one@example.org'),
    ].map(({ status, body }) => [status, body.code, body.detail]);
    expect(answers).toEqual(Array(3).fill([401, 'invalid-credentials', answers[0][2]]));
  });

  it("does not lose their account's name to someone else's address", async () => {
    expect(outcome(await world.signIn('named@example.edu'))).toBe('401 invalid-credentials');
    expect((await world.events('u3')).at(-1).type).toBe('PasswordChanged');
  });
});

it('turns pasted lines into accounts, and names each bad one', async () => {
  const expected = [
    ['U1', 'found', 'u1'],
    ['"Ng, Zoë" <zoe+uni@example.edu>;', 'found', 'u1'],
    ['named@example.edu', 'found', 'named@example.edu'],
    ['family@example.org', 'ambiguous', null],
    ['gone', 'closed', null],
    ['nobody', 'not-found', null],
    ['no+body@example.edu', 'not-found', null],
    ['u1, u2', 'malformed', null],
    ['u2, nosuch, Zoë Ng <zoe+uni@example.edu>', 'malformed', null],
    ['u2 Zoë Ng <zoe+uni@example.edu>', 'malformed', null],
    ['"zoe+uni@example.edu" <zoe+uni@example.edu>', 'found', 'u1'],
    ['u1@example.edu, Wang <u2@example.edu>', 'malformed', null],
    ['u\u00001', 'malformed', null],
  ];
  const lines = [' ', ...expected.map(([text]) => text)];
  const { items } = await world.must('POST', '/v1/account-lookups', { lines }, { key: security });
  expect(items).toEqual(
    expected.map(([text, outcome, accountName], at) => ({
      line: at + 2,
      text,
      outcome,
      accountName,
    })),
  );
});

it.each([
  ['u2, u3, nosuch, Zoë Ng <zoe+uni@example.edu>', 'u2 u3 not-found:nosuch u1'],
  ['u1\tu2 u3;gone，"u2"、u1', 'u1 u2 u3 closed:gone u2 u1'],
  ['u2\tZoë Ng <zoe+uni@example.edu> Wang <u3>', 'u2 u1 u3'],
  ['u2 u1 Zoë <zoe+uni@example.edu>', 'ambiguous:u2 u1'],
  ['named@example.edu Zoë <zoe+uni@example.edu>', 'named@example.edu u1'],
  ['zoe+uni@example.edu (Zoë Ng), "Ng, u2" <zoe+uni@example.edu>', 'u1 u1'],
  ['zoe+uni@example.edu<mailto:zoe+uni@example.edu>', 'u1'],
  ['"u1, u2 <u3', 'malformed:"u1 u2 malformed:<u3'],
])('finds or names every entry of %j', async (line, expected) => {
  const { items } = await world.must('POST', '/v1/account-lookups', { lines: [line], split: true });
  expect(
    items.map(({ accountName, outcome, text }: any) => accountName ?? `${outcome}:${text}`),
  ).toEqual(expected.split(' '));
});

it('previews whom new requirements would shut out, and changes nothing', async () => {
  await world.must('POST', '/v1/systems', {
    name: 'finance',
    owner: { kind: 'person', name: 'u1' },
  });
  world.clock.advance(30 * DAY);
  await world.onboard('u4');
  for (const name of ['u1', 'u2', 'u3', 'u4', 'named@example.edu']) {
    await world.must('PUT', `/v1/systems/finance/accounts/${name}`, {});
  }
  await world.must('POST', '/v1/accounts/u3/suspension', {
    reason: 'Inquiry',
    systems: ['finance'],
  });
  const path = '/v1/systems/finance/requirements/preview';
  const preview = (requirements: object) => world.must('POST', path, requirements);

  const events = await world.eventsDuring(async () => {
    expect(await preview({ maxAgeDays: 30 })).toEqual({
      accounts: 3,
      tooOld: 2,
      withoutSecondFactor: 0,
      shutOut: { atLeast: 2, atMost: 2 },
    });
    expect((await preview({ maxAgeDays: 31, minLength: 20 })).shutOut).toEqual({
      atLeast: 0,
      atMost: 3,
    });
    expect(await preview({ maxAgeDays: 30, secondFactor: true })).toMatchObject({
      withoutSecondFactor: 3,
      shutOut: { atLeast: 3, atMost: 3 },
    });
  });
  expect(events).toEqual([]);
  expect(outcome(await world.call('POST', path, { minLength: 2 }))).toMatch('invalid-requirement');
  const key = await world.keyFor('another owner', 'system-owner');
  expect(outcome(await world.call('POST', path, {}, { key }))).toBe('403 forbidden');

  await world.must('PUT', '/v1/systems/finance/requirements', { maxAgeDays: 30 });
  const verdicts = ['u1', 'u2', 'u4'].map((name) => world.verify(name, undefined, 'finance'));
  expect(await Promise.all(verdicts)).toEqual(['change-required', 'change-required', 'ok']);
  expect(await preview({ maxAgeDays: 30 })).toMatchObject({ accounts: 1, tooOld: 0 });
  expect(await names({ suspendedFrom: 'finance' })).toEqual(['u3']);
});

it('lists the administrators who remain', async () => {
  for (const name of ['u1', 'u2', 'u3']) {
    await world.must('PUT', `/v1/accounts/${name}/roles`, { roles: ['admin'] });
  }
  await world.must('PUT', '/v1/accounts/u3/roles', { roles: ['helpdesk'] });
  await world.must('POST', '/v1/accounts/u2/suspension', { reason: 'On leave' });
  const { id } = await world.must('POST', '/v1/clients', { name: 'spare', roles: ['admin'] });
  expect((await world.must('GET', '/v1/administrators')).keys).toHaveLength(2);
  await world.must('DELETE', `/v1/clients/${id}`);
  expect(await world.must('GET', '/v1/administrators')).toEqual({
    people: [
      { accountName: 'u1', canSignIn: true },
      { accountName: 'u2', canSignIn: false },
    ],
    keys: [{ id: expect.any(String), name: 'admin' }],
  });
  expect(await names({ role: 'helpdesk' })).toEqual(['u3']);
  expect(await names({ role: 'admin', suspended: 'false' })).toEqual(['u1']);
});

it('lists the compromised until they have another password, and the ended until the date moves', async () => {
  await world.must('POST', '/v1/accounts/u4/compromise-reports', { reason: 'Phished' });
  expect(await names({ compromised: 'true' })).toEqual(['u4']);
  await world.reset('u4');
  expect(await names({ compromised: 'true' })).toEqual([]);

  await world.must('PATCH', '/v1/accounts/u4', { endsAt: after(world.clock.now(), DAY) });
  expect(await names({ ended: 'true' })).toEqual([]);
  world.clock.advance(DAY);
  expect(await names({ ended: 'true' })).toEqual(['u4']);
  await world.must('PATCH', '/v1/accounts/u4', { endsAt: null });
  expect(await names({ ended: 'false', prefix: 'u4' })).toEqual(['u4']);
});
