import { AccessRecord } from '@passledger/access-record';
import { DAY, MINUTE } from '@passledger/domain';
import { PASSWORD, World } from '../testing/world';

let world: World;
let mail: string;
beforeAll(async () => {
  world = await World.start();
  mail = await world.keyFor('mail', 'verifier');
  for (const name of ['u1', 'u2', 'u3']) await world.onboard(name);
});
afterAll(() => world.destroy());

const get = (path: string, key?: string) => world.must('GET', `/v1/${path}`, undefined, { key });
const verify = (accountName: string, password = PASSWORD, more = {}) =>
  world.must('POST', '/v1/verifications', { accountName, password, ...more }, { key: mail });
const lines = (msg: string) =>
  world.logs.map((line) => JSON.parse(line)).filter((line) => line.msg === msg);

async function rowsDuring(action: () => Promise<unknown>) {
  world.clock.advance(MINUTE);
  await action();
  return (await get(`audit/access?from=${world.clock.now()}`)).items;
}

it('records a right and a wrong verification, in the store and in the log', async () => {
  const rows = await rowsDuring(async () => {
    await verify('U1', PASSWORD, { system: 'imap', address: '203.0.113.9' });
    await verify('u1', 'wrong');
  });
  const row = {
    occurredAt: world.clock.now(),
    accountName: 'u1',
    action: 'verification',
    caller: 'mail',
  };
  expect(rows).toMatchObject([
    { ...row, result: 'ok', system: 'imap', address: '203.0.113.9' },
    { ...row, result: 'invalid', system: null, address: '127.0.0.1' },
  ]);
  expect(lines('Access').slice(-2)).toMatchObject(rows);
});

it('keeps no name that matches no account', async () => {
  const typed = 'my-secret-typed-here';
  const rows = await rowsDuring(async () => {
    await verify(typed);
    await world.signIn(typed);
    await world.must('POST', '/v1/verifications', { accountName: 'u1', password: 'x' });
    await world.call('POST', `/v1/groups/${typed}/verifications`, { password: 'x' });
    await world.call('GET', `/v1/accounts/${typed}/details`);
    await world.call('DELETE', `/v1/accounts/${typed}`, undefined, { key: mail });
  });
  expect(rows.map((row: any) => row.accountName)).toEqual([null, null, 'u1', null, null, null]);
  expect(JSON.stringify(rows) + world.logs.join()).not.toContain(typed);
});

it('records the true result of a sign-in, which its caller is not told', async () => {
  await world.must('POST', '/v1/accounts/u2/suspension', { reason: 'Under review' });
  const rows = await rowsDuring(async () => {
    await world.signIn('u1');
    expect((await world.signIn('u2')).body.code).toBe('invalid-credentials');
  });
  expect(rows).toMatchObject([
    { action: 'sign-in', accountName: 'u1', result: 'ok', caller: 'u1', address: '127.0.0.1' },
    { action: 'sign-in', accountName: 'u2', result: 'suspended', caller: 'anonymous' },
  ]);
});

it('records staff reading personal details, and not the owner on their own page', async () => {
  const [desk, own] = [await world.keyFor('desk', 'helpdesk'), await world.session('u1')];
  const rows = await rowsDuring(async () => {
    await get('accounts/u1/details', desk);
    await get('portal/session', own);
  });
  expect(rows).toMatchObject([
    { action: 'read', accountName: 'u1', caller: 'desk', request: 'GetAccountDetails' },
  ]);
});

it('records refusals by role, by address and by the rules, and names the caller of a 403', async () => {
  const far = await world.must('POST', '/v1/clients', {
    name: 'far',
    roles: ['admin'],
    addressRanges: ['192.0.2.0/24'],
  });
  const registry = await world.keyFor('registry', 'provisioner');
  const rows = [];
  for (const key of [mail, far.key, registry]) {
    rows.push(
      ...(await rowsDuring(() =>
        world.call('POST', '/v1/accounts/u1/initial-password', {}, { key }),
      )),
    );
  }
  const row = { action: 'refusal', accountName: 'u1', request: 'IssueInitialPassword' };
  expect(rows).toMatchObject([
    { ...row, caller: 'mail', result: 'forbidden' },
    { ...row, caller: 'far', result: 'forbidden' },
    { ...row, caller: 'registry', result: expect.not.stringMatching(/^(ok|forbidden)$/) },
  ]);
  const forbidden = lines('Request').filter(({ status }) => status === 403);
  expect(forbidden.slice(-2).map(({ caller }) => caller)).toEqual(['mail', 'far']);
});

it('shows the owner, the help desk and security what each needs', async () => {
  world.clock.advance(MINUTE);
  const from = world.clock.now();
  const phone = { system: 'imap', address: '198.51.100.4' };
  for (let tries = 0; tries < 3; tries++) await verify('u3', 'stale', phone);
  await verify('u3', PASSWORD, { system: 'vpn' });
  const own = await get('portal/sign-ins?limit=2', await world.session('u3'));
  expect(own.items).toMatchObject([{ action: 'sign-in' }, { system: 'vpn', result: 'ok' }]);
  expect(await get('accounts/u3/use')).toMatchObject({
    lastUsedAt: from,
    failures: { items: [{ ...phone, caller: 'mail', count: 3, lastAt: from }], complete: true },
  });
  const uses = await get(`accounts/u3/password-uses?from=${from}`);
  expect(uses.items.map((use: any) => use.system)).toEqual([null, 'vpn']);
  expect((await world.call('GET', '/v1/accounts/nobody/use')).status).toBe(404);
});

it('filters events by type, actor and time', async () => {
  const all = await world.events();
  const registered = all.filter(({ type }) => type === 'AccountRegistered');
  const first = await get('audit/events?type=AccountRegistered&limit=2');
  const second = await get(`audit/events?type=AccountRegistered&cursor=${first.next}`);
  expect([first.items, second]).toEqual([
    registered.slice(0, 2),
    { items: [registered[2]], next: null },
  ]);
  const { occurredAt } = all.find(({ type }) => type === 'AccessSuspended');
  const byMail = all.filter(({ actor }) => actor.name === 'mail');
  expect((await get(`audit/events?actor=mail&from=${occurredAt}`)).items).toEqual(
    byMail.filter((event) => event.occurredAt >= occurredAt),
  );
  expect((await get(`audit/events?actor=mail&to=${occurredAt}`)).items).toEqual(
    byMail.filter((event) => event.occurredAt < occurredAt),
  );
  expect((await world.call('GET', '/v1/audit/events?type=Nonsense')).status).toBe(400);
});

it('loses no row at a clean stop', async () => {
  const rows = await rowsDuring(async () => {
    await verify('u1');
    await world.restart();
  });
  expect(rows).toHaveLength(1);
});

it('erases the rows with the account', async () => {
  await world.must('DELETE', '/v1/accounts/u2');
  expect((await get('audit/access?account=u2')).items).toEqual([]);
  await world.background.accessUpkeep.wake();
  const { rowStore } = world.service.app.get(AccessRecord);
  const stored = JSON.stringify(await rowStore.read(await rowStore.extent(), 0));
  expect([stored.includes('"u1"'), stored.includes('"u2"')]).toEqual([true, false]);
});

it('lists dormant accounts and clients, long after their rows have gone', async () => {
  await world.register('u4');
  await verify('u3');
  const lastUsedAt = world.clock.now();
  world.clock.advance(100 * DAY);
  await world.background.accessUpkeep.wake();
  expect((await get('audit/access')).items).toEqual([]);
  await verify('u1');
  const since = `unusedSince=${world.clock.now()}`;
  expect((await get(`audit/dormant-accounts?${since}`)).items).toEqual([
    { accountName: 'u3', lastUsedAt },
    { accountName: 'u4', lastUsedAt: null },
  ]);
  const dormant = (await get(`clients?${since}`)).items.map(({ name }: any) => name);
  expect(dormant.sort()).toEqual(['desk', 'far', 'registry']);
});
