import { UpdateAccount, UpdateAccountHandler } from '@passledger/commands';
import { DAY } from '@passledger/domain';
import { serviceContext } from '@passledger/ledger';
import { inParallel, outcome, tally } from '../testing/replies';
import { nthPassword, PASSWORD, REAL_HASHING, World, type Reply } from '../testing/world';

let world: World;
beforeAll(
  async () =>
    (world = await World.start({ ...REAL_HASHING, PASSLEDGER_FAILURES_PER_MINUTE: '1000' })),
);
afterAll(() => world.destroy());

const race = async (count: number, request: (index: number) => Promise<Reply>) =>
  (await inParallel(count, request)).map(outcome);

it('registers a name once', async () => {
  const outcomes = await race(10, (n) =>
    world.call('POST', '/v1/accounts', { accountName: 'u1', email: `m${n}@example.edu` }),
  );
  expect(tally(outcomes)).toEqual({ 201: 1, '409 already-exists': 9 });
  expect((await world.must('GET', '/v1/accounts/u1/details')).email).toBe(
    `m${outcomes.indexOf('201')}@example.edu`,
  );
  expect(await world.vaultOf('account-u1')).toEqual(['contact', 'person']);
});

it('shows a password to one of many requests with its link', async () => {
  await world.register('u2');
  await world.must('POST', '/v1/accounts/u2/initial-password', {});
  const token = await world.linkToken('u2');
  const outcomes = await race(20, () => world.call('POST', '/v1/claims', { token }, { key: null }));
  expect(tally(outcomes)).toEqual({ 200: 1, '410 link-gone': 19 });
});

it('leaves one working password and one copy after parallel issues', async () => {
  await world.register('u3');
  const outcomes = await race(6, () => world.call('POST', '/v1/accounts/u3/initial-password', {}));
  expect(tally(outcomes)).toEqual({ 201: 6 });
  expect(await world.vaultOf('account-u3')).toEqual(['contact', 'hash', 'issued-copy', 'person']);
  expect(await world.verify('u3', await world.collect('u3'))).toBe('change-required');
});

it('opens the portal to one of many requests with a temporary password', async () => {
  await world.onboard('u4');
  const temporary = await world.reset('u4');
  const outcomes = await race(8, () => world.signIn('u4', temporary));
  expect(tally(outcomes)).toEqual({ 201: 1, '401 invalid-credentials': 7 });
});

it('lets every one of many correct sign-ins succeed, even one failure short of the lock', async () => {
  await world.onboard('u6');
  await inParallel(9, () => world.verify('u6', 'wrong'));
  const [signIns, verdicts] = await Promise.all([
    race(20, () => world.signIn('u6')),
    inParallel(20, () => world.verify('u6')),
  ]);
  expect(tally([...signIns, ...verdicts])).toEqual({ 201: 20, ok: 20 });
});

it.each(['backend', 'portal', 'recovery'])('lets one of parallel %s changes win', async (route) => {
  await world.onboard(route);
  world.clock.advance(DAY);
  const key = await world.session(route);
  const token = await world.recoveryToken(route);
  const outcomes = await race(6, (n) => {
    const body = { currentPassword: PASSWORD, newPassword: nthPassword(n) };
    if (route === 'portal') return world.call('POST', '/v1/portal/password', body, { key });
    if (route === 'recovery') return world.recover(token, body.newPassword);
    return world.change(route, PASSWORD, body.newPassword);
  });
  const lost = route === 'recovery' ? '410 link-gone' : '401 invalid-credentials';
  expect(tally(outcomes)).toEqual({ 200: 1, [lost]: 5 });
  expect(await world.verify(route, nthPassword(outcomes.indexOf('200')))).toBe('ok');
  expect((await world.vaultOf(`account-${route}`)).filter((kind) => kind === 'hash')).toHaveLength(
    2,
  );
});

it('never lets a change in flight undo an assisted reset', async () => {
  await world.onboard('u7');
  world.clock.advance(DAY);
  const derive = world.argon2.derive;
  const spy = jest.spyOn(world.argon2, 'derive').mockImplementation(async (text, ...rest) => {
    if (text === nthPassword(1)) await world.reset('u7');
    return derive(text, ...rest);
  });
  const change = await world.change('u7', PASSWORD, nthPassword(1));
  spy.mockRestore();
  expect(outcome(change)).toBe('401 invalid-credentials');
  expect((await world.account('u7')).password.state).toBe('temporary');
});

it('loses no field and leaves no stray details in parallel updates', async () => {
  await world.register('u8');
  const fields = {
    givenName: 'Ada',
    familyName: 'Obi',
    email: 'ada@example.edu',
    recoveryEmail: 'ada@example.org',
    publicFacts: ['1990-01-02'],
    locale: 'zh-Hans',
  };
  const updates = Object.entries(fields).map(([field, value]) => ({ [field]: value }));
  const outcomes = await race(6, (n) => world.call('PATCH', '/v1/accounts/u8', updates[n]));
  expect(tally(outcomes)).toEqual({ 204: 6 });
  expect(await world.must('GET', '/v1/accounts/u8/details')).toMatchObject(fields);

  const renames = await race(30, (n) =>
    world.call('PATCH', '/v1/accounts/u8', { givenName: `Ada ${n}` }),
  );
  expect(tally(renames)).toEqual({ 204: 30 });
  expect((await world.vaultOf('account-u8')).filter((kind) => kind === 'person')).toHaveLength(1);
});

it('merges an update again when another instance has overtaken it', async () => {
  await world.register('u9');
  const { secrets } = world.ledger;
  const rival = new UpdateAccount(serviceContext(), { accountName: 'u9', familyName: 'Obi' });
  const spy = jest.spyOn(secrets, 'write').mockImplementation(async (...entry) => {
    spy.mockRestore();
    await secrets.write(...entry);
    await new UpdateAccountHandler(world.ledger).execute(rival);
  });
  await world.must('PATCH', '/v1/accounts/u9', { givenName: 'Ada' });
  expect(await world.must('GET', '/v1/accounts/u9/details')).toMatchObject({
    givenName: 'Ada',
    familyName: 'Obi',
  });
  expect(await world.vaultOf('account-u9')).toEqual(['contact', 'person']);
});

it('loses no field in parallel amendments', async () => {
  const changes = [{ minLength: 11 }, { lockMinutes: 20 }, { historySize: 6 }];
  const versions = await inParallel(3, async (n) => (await world.amend(changes[n])).version);
  expect(versions.sort()).toEqual([2, 3, 4]);
  expect((await world.must('GET', '/v1/policy')).policy).toMatchObject(
    Object.assign({}, ...changes),
  );
});
