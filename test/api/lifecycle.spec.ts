import { DAY } from '@passledger/domain';
import { rebuildProjections } from '@passledger/server';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

it('takes an account from its first password to a reset, and keeps it through a restart and a rebuild', async () => {
  const helpdesk = await world.keyFor('service-desk', 'helpdesk');
  await world.register('U1000001', { givenName: 'Zoë', familyName: 'Ng' });
  const initial = await world.issue('u1000001');
  expect(await world.verify('u1000001', initial)).toBe('change-required');
  await world.choose('u1000001', initial, PASSWORD);
  expect(await world.verify('u1000001')).toBe('ok');

  world.clock.advance(30 * DAY);
  const proof = { type: 'photo-id', reference: 'Student card 4471' };
  const path = '/v1/accounts/u1000001/assisted-reset';
  const reset = await world.call('POST', path, { proof, onBehalfOf: 'hd7' }, { key: helpdesk });
  expect(reset).toMatchObject({ status: 201, body: { expiresAt: '2026-04-02T09:00:00.000Z' } });
  expect(await world.verify('u1000001')).toBe('invalid');
  await world.choose('u1000001', await world.collect('u1000001'), nthPassword(1));

  const mails = await world.mails();
  const read = async () => ({
    account: await world.must('GET', '/v1/accounts/u1000001'),
    accounts: await world.must('GET', '/v1/accounts?state=active'),
    history: await world.must('GET', '/v1/accounts/u1000001/history'),
    resets: await world.must('GET', '/v1/audit/resets?account=u1000001'),
    dashboard: await world.must('GET', '/v1/dashboard'),
    types: (await world.events('u1000001')).map(({ type }) => type),
  });
  const before = await read();
  expect(before.account.password).toEqual({
    state: 'active',
    setAt: '2026-04-01T09:00:00.000Z',
    changeAllowedAt: '2026-04-02T09:00:00.000Z',
    historySetAt: ['2026-04-01T09:00:00.000Z', '2026-03-02T09:00:00.000Z'],
    expiresAt: '2026-09-28T09:00:00.000Z',
    historyCount: 2,
    awaitingCollection: false,
  });
  expect(before.accounts.items).toHaveLength(1);
  expect(before.history.items).toEqual([
    { setAt: '2026-04-01T09:00:00.000Z' },
    { setAt: '2026-03-02T09:00:00.000Z' },
  ]);
  expect(before.resets.items).toEqual([
    {
      eventId: expect.any(String),
      occurredAt: '2026-04-01T09:00:00.000Z',
      accountName: 'u1000001',
      kind: 'assisted',
      proof: { type: 'photo-id', noteId: expect.any(String) },
      conductedBy: 'service-desk',
      conductedByKind: 'client',
      onBehalfOf: 'hd7',
    },
  ]);
  expect(mails.map(({ subject }) => subject).sort()).toEqual([
    'Collect your initial password',
    'Collect your temporary password',
    'Your password was changed',
    'Your password was changed',
    'Your password was reset',
  ]);

  await world.restart();
  expect(await read()).toEqual(before);
  await world.stop();
  await rebuildProjections(world.settings);
  await world.start();
  expect(await read()).toEqual(before);
  expect(await world.mails()).toEqual(mails);
  expect(await world.verify('u1000001', nthPassword(1))).toBe('ok');
});
