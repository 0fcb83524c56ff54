import { after, DAY, HOUR } from '@passledger/domain';
import { rebuildProjections } from '@passledger/server';
import { inParallel, outcome } from '../testing/replies';
import { nthPassword, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const list = (query = '') => world.must('GET', `/v1/accounts?${query}`);
const names = async (query: string) =>
  (await list(query)).items.map((each: any) => each.accountName);

describe('lists and the dashboard', () => {
  // Each account is named after its state.
  const STATES = [
    'active',
    'change-required',
    'expired',
    'initial',
    'none',
    'revoked',
    'temporary',
  ];

  beforeAll(async () => {
    await world.onboard('expired');
    world.clock.advance(180 * DAY);
    for (const name of ['active', 'change-required', 'revoked', 'temporary', 'erased']) {
      await world.onboard(name);
    }
    await world.register('none');
    await world.register('initial');
    await world.issue('initial');
    await world.reset('temporary');
    for (const name of ['change-required', 'revoked']) {
      const report = { reason: 'Phished', revoke: name === 'revoked' };
      await world.must('POST', `/v1/accounts/${name}/compromise-reports`, report);
    }
    await world.must('POST', '/v1/accounts/none/suspension', { reason: 'On leave' });
    await inParallel(10, () => world.verify('active', 'wrong'));
    await world.must('DELETE', '/v1/accounts/erased');
  });

  it.each(STATES)('list the accounts that are %s, as each one says of itself', async (state) => {
    const { items } = await list(`state=${state}`);
    expect(items).toMatchObject([{ accountName: state, password: { state } }]);
    expect(await world.account(state)).toMatchObject(items[0]);
  });

  it('filter by expiry, lock and the start of the name', async () => {
    const deadline = after(world.clock.now(), 14 * DAY);
    expect(await names(`expiresBefore=${deadline}`)).toEqual(['expired', 'temporary']);
    expect(await names(`expiresBefore=${after(deadline, 1)}&state=initial`)).toEqual(['initial']);
    expect(await names('locked=true')).toEqual(['active']);
    expect(await names('prefix=RE')).toEqual(['revoked']);
  });

  it('page by name', async () => {
    const first = await list('limit=4');
    const second = await list(`limit=4&cursor=${first.next}`);
    expect([...first.items, ...second.items].map((each) => each.accountName)).toEqual(STATES);
    expect(second.next).toBeNull();
  });

  it('count states, upcoming expiries, and resets by day, kind and operator', async () => {
    const { accounts, upcomingExpiries, resets } = await world.must('GET', '/v1/dashboard');
    expect(accounts).toEqual({
      total: 7,
      byState: {
        ...Object.fromEntries(STATES.map((state) => [state, 1])),
        'not-started': 0,
        ended: 0,
      },
      byStanding: { open: 6, 'not-started': 0, ended: 0, suspended: 1 },
      withSecondFactor: 0,
      locked: 1,
      suspended: 1,
    });
    expect(upcomingExpiries.map(({ count }: any) => count)).toEqual([1, 1, 0, 0, 0, 0, 0, 0]);
    expect(resets.byDay.filter(({ count }: any) => count)).toEqual([
      { day: '2026-08-29', count: 1 },
    ]);
    expect(resets.byKind).toEqual([{ kind: 'assisted', count: 1 }]);
    expect(resets.byOperator).toEqual([{ operator: 'admin', count: 1 }]);
  });

  it('are the same after a rebuild', async () => {
    await world.settle();
    const read = async () => [await list(), await world.must('GET', '/v1/dashboard')];
    const before = await read();
    await world.stop();
    await rebuildProjections(world.settings);
    await world.start();
    expect(await read()).toEqual(before);
  });

  it('follow the clock without any event', async () => {
    world.clock.advance(DAY);
    expect(await names('state=expired')).toEqual(['expired', 'temporary']);
    expect(await names('locked=true')).toEqual([]);
  });
});

describe('an account', () => {
  it('has one name in any letter case', async () => {
    await world.onboard('U7001');
    const again = { accountName: 'u7001', email: 'other@example.edu' };
    expect(outcome(await world.call('POST', '/v1/accounts', again))).toBe('409 already-exists');
    expect((await world.account('U7001')).accountName).toBe('u7001');
    expect(await world.verify('u7001')).toBe('ok');
  });

  it('keeps the fields that an update leaves out, and loses those that are null', async () => {
    await world.register('u7002', { givenName: 'Ada', recoveryEmail: 'ada@example.org' });
    await world.must('PATCH', '/v1/accounts/u7002', { familyName: 'Obi', recoveryEmail: null });
    expect(await world.must('GET', '/v1/accounts/u7002/details')).toEqual({
      accountName: 'u7002',
      givenName: 'Ada',
      familyName: 'Obi',
      email: 'u7002@example.edu',
      securityQuestions: [],
    });
    const same = () => world.must('PATCH', '/v1/accounts/u7002', { email: 'u7002@example.edu' });
    expect(await world.eventsDuring(same)).toEqual([]);
  });

  it('reads with ?asOf= exactly as it read at that moment, whatever came later', async () => {
    const unborn = after(world.clock.now(), -1);
    let temporary = '';
    const steps = [
      () => world.register('u7003'),
      async () => world.choose('u7003', await world.issue('u7003'), nthPassword(1)),
      () => inParallel(10, () => world.verify('u7003', 'wrong')),
      async () => world.clock.advance(180 * DAY),
      async () => (temporary = await world.reset('u7003')),
      () => world.choose('u7003', temporary, nthPassword(2)),
      () => world.must('POST', '/v1/accounts/u7003/suspension', { reason: 'Inquiry' }),
      () => world.amend({ maxAgeDays: 30, minAgeHours: 1 }, { reachesExisting: true }),
      () => world.must('DELETE', '/v1/accounts/u7003'),
    ];
    const seen = new Map<string, unknown>();
    for (const step of steps) {
      await step();
      seen.set(world.clock.now(), await world.account('u7003'));
      world.clock.advance(HOUR);
    }
    expect(new Set([...seen.values()].map((each) => JSON.stringify(each))).size).toBe(steps.length);
    for (const [moment, then] of seen) expect(await world.account('u7003', moment)).toEqual(then);
    expect(outcome(await world.call('GET', `/v1/accounts/u7003?asOf=${unborn}`))).toBe(
      '404 not-found',
    );
  });
});
