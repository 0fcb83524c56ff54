import { after, DAY, MINUTE } from '@passledger/domain';
import { parse } from 'csv-parse/sync';
import { staffMember } from '../testing/browserless';
import { World } from '../testing/world';

let world: World;
let turn: string;

// Each account is named after its standing until `turn`, when one starts and another ends.
beforeAll(async () => {
  world = await World.start();
  turn = after(world.clock.now(), 3 * DAY);
  for (const name of ['open', 'not-started', 'ended', 'suspended', 'leaver']) {
    await world.onboard(name);
  }
  await world.must('PATCH', '/v1/accounts/not-started', { startsAt: turn });
  await world.must('PATCH', '/v1/accounts/leaver', { endsAt: turn });
  await world.must('PATCH', '/v1/accounts/ended', { endsAt: after(world.clock.now(), MINUTE) });
  await world.must('POST', '/v1/accounts/suspended/suspension', { reason: 'On leave' });
  world.clock.advance(3 * DAY - 1);
});
afterAll(() => world.destroy());

const list = async (query: string) => (await world.must('GET', `/v1/accounts?${query}`)).items;
const names = async (query: string) => (await list(query)).map((each: any) => each.accountName);
const counts = async () => (await world.must('GET', '/v1/dashboard')).accounts;

it.each(['open', 'not-started', 'ended', 'suspended'])(
  'says %s in the view and in the list',
  async (standing) => {
    const [row] = await list(`standing=${standing}&prefix=${standing}`);
    expect(row).toMatchObject({ accountName: standing, standing, password: { state: 'active' } });
    expect(row.password.historySetAt).toEqual([row.password.setAt]);
    expect(await world.account(standing)).toMatchObject(row);
  },
);

it.each(['standing=gone', 'standing=open&standing=ended', 'secondFactor=yes'])(
  'refuses %s',
  async (query) => {
    expect((await world.call('GET', `/v1/accounts?${query}`)).status).toBe(400);
  },
);

it('counts accounts outside their dates apart, and moves them at the very instant', async () => {
  expect(await counts()).toMatchObject({
    total: 5,
    byState: { active: 3, 'not-started': 1, ended: 1 },
    byStanding: { open: 2, 'not-started': 1, ended: 1, suspended: 1 },
  });
  world.clock.advance(1);
  expect(await counts()).toMatchObject({
    total: 5,
    byState: { active: 3, 'not-started': 0, ended: 2 },
    byStanding: { open: 2, 'not-started': 0, ended: 2, suspended: 1 },
  });
  expect(await names('standing=ended')).toEqual(['ended', 'leaver']);
  const before = await world.must('GET', `/v1/accounts/leaver?asOf=${after(turn, -1)}`);
  expect(before.standing).toBe('open');
});

it('leaves out of the coming expiries the passwords that outlast their account', async () => {
  world.clock.advance(170 * DAY);
  const { upcomingExpiries } = await world.must('GET', '/v1/dashboard');
  expect(upcomingExpiries[0].count).toBe(3);
  world.clock.advance(10 * DAY);
  expect((await counts()).byState).toMatchObject({ active: 0, expired: 3, ended: 2 });
});

it('offers the list as CSV, with its filters', async () => {
  const viewer = await staffMember(world, 'watcher', 'viewer');
  const { html: body } = await viewer.get('/console/accounts.csv?standing=ended&prefix=l');
  const { setAt, expiresAt } = (await world.account('leaver')).password;
  expect(parse(body, { bom: true, columns: true })).toEqual([
    {
      accountName: 'leaver',
      standing: 'ended',
      suspended: 'false',
      locked: 'false',
      startsAt: '',
      endsAt: turn,
      secondFactors: '',
      passwordState: 'expired',
      passwordSetAt: setAt,
      passwordExpiresAt: expiresAt,
      historyCount: '1',
      historySetAt: setAt,
    },
  ]);
  const overApi = await fetch(`${world.url}/v1/accounts.csv?standing=ended&prefix=l`, {
    headers: { authorization: `Bearer ${world.adminKey}` },
  });
  expect(await overApi.text()).toBe(body);
  expect((await viewer.get('/console/accounts.csv?standing=gone')).status).toBe(400);
});
