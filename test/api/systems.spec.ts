import { after, DAY } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
let owner: { kind: string; name: string };
let key: string;
beforeAll(async () => {
  world = await World.start();
  const client = await world.must('POST', '/v1/clients', {
    name: 'Finance',
    roles: ['system-owner'],
  });
  owner = { kind: 'client', name: client.id };
  key = client.key;
});
afterAll(() => world.destroy());

const LONG = 'Marble lantern under heavy fog 58';
const register = (name: string, requirements = {}) =>
  world.must('POST', '/v1/systems', { name, owner, requirements });
const asOwner = (method: string, path: string, body?: object) =>
  world.call(method, `/v1/systems/${path}`, body, { key });

describe('clauses 11 and 12a: a system', () => {
  it.each([
    ['minLength', 9],
    ['minGroups', 2],
    ['maxAgeDays', 181],
  ])('may not lower %s', async (field, value) => {
    const name = field.toLowerCase();
    await register(name);
    const requirements = { [field]: value };
    const events = await world.eventsDuring(async () => {
      for (const reply of [
        await asOwner('PUT', `${name}/requirements`, requirements),
        await world.call('POST', '/v1/systems', { name: 'lax', owner, requirements }),
      ]) {
        expect(reply).toMatchObject({ status: 422, body: { field } });
      }
    });
    expect(events).toEqual([]);
  });

  it('is touched only by its owner, even if another has the same name', async () => {
    await register('ledger');
    await world.register('u1');
    const attempts = async (key: string) => [
      (await world.call('GET', '/v1/systems/ledger', undefined, { key })).status,
      (await world.call('GET', '/v1/systems/ledger/accounts', undefined, { key })).status,
      (await world.call('PUT', '/v1/systems/ledger/requirements', { minLength: 12 }, { key }))
        .status,
      (await world.call('PUT', '/v1/systems/ledger/accounts/u1', {}, { key })).status,
      (await world.call('DELETE', '/v1/systems/ledger/accounts/u1', undefined, { key })).status,
    ];
    const namesake = await world.keyFor('Finance', 'system-owner');
    expect(await attempts(namesake)).toEqual([403, 403, 403, 403, 403]);
    expect((await world.must('GET', '/v1/systems', undefined, { key: namesake })).items).toEqual(
      [],
    );
    expect(await attempts(key)).toEqual([200, 200, 204, 204, 204]);

    const person = await world.staff('heir', 'system-owner');
    await world.must('PUT', '/v1/systems/ledger/owner', { kind: 'person', name: 'heir' });
    expect(await attempts(person)).toEqual([200, 200, 204, 204, 204]);
    expect(await attempts(key)).toEqual([403, 403, 403, 403, 403]);
  });

  it('opens only while access is granted', async () => {
    await register('wiki');
    await world.onboard('u2');
    const verdict = () =>
      world.must('POST', '/v1/verifications', {
        accountName: 'u2',
        password: PASSWORD,
        system: 'wiki',
      });
    expect(await verdict()).toEqual({ result: 'suspended', reason: 'no-access' });
    await asOwner('PUT', 'wiki/accounts/u2', {});
    expect(await verdict()).toEqual({ result: 'ok' });
    expect((await asOwner('GET', 'wiki/accounts')).body.items).toEqual([{ accountName: 'u2' }]);
    await asOwner('DELETE', 'wiki/accounts/u2');
    expect(await verdict()).toEqual({ result: 'suspended', reason: 'no-access' });
  });

  it('alone answers change-required to a password that falls short, and logs nothing of it', async () => {
    await world.onboard('u3');
    for (const name of ['payroll', 'canteen']) {
      await register(name);
      await asOwner('PUT', `${name}/accounts/u3`, {});
    }
    await asOwner('PUT', 'payroll/requirements', { minLength: 25 });
    await world.settle();
    const events = await world.eventsDuring(async () => {
      expect(await world.verify('u3', PASSWORD, 'payroll')).toBe('change-required');
      expect(await world.verify('u3', PASSWORD, 'canteen')).toBe('ok');
      expect(await world.verify('u3')).toBe('ok');
    });
    expect(events).toEqual([]);

    // The change is demanded, so the minimum age does not hold it up.
    expect(outcome(await world.change('u3', PASSWORD, nthPassword(1)))).toBe('422 too-short');
    expect(outcome(await world.change('u3', PASSWORD, LONG))).toBe('200');
    expect(await world.verify('u3', LONG, 'payroll')).toBe('ok');
  });

  it('binds an account together with its other systems: the strictest of each', async () => {
    await world.onboard('u4');
    await register('lengthy', { minLength: 25, maxAgeDays: 90 });
    await register('varied', { minGroups: 4, maxAgeDays: 30 });
    for (const name of ['lengthy', 'varied']) await asOwner('PUT', `${name}/accounts/u4`, {});
    expect(outcome(await world.change('u4', PASSWORD, 'Marble lantern fog'))).toBe(
      '422 too-short too-few-groups',
    );
    expect((await world.change('u4', PASSWORD, LONG)).body).toEqual({
      expiresAt: after(world.clock.now(), 30 * DAY),
    });
  });

  it('finds a password too old for it that was set before the grant', async () => {
    await world.onboard('u5');
    await register('monthly', { maxAgeDays: 30 });
    await asOwner('PUT', 'monthly/accounts/u5', {});
    world.clock.advance(30 * DAY - 1);
    expect(await world.verify('u5', PASSWORD, 'monthly')).toBe('ok');
    world.clock.advance(1);
    expect(await world.verify('u5', PASSWORD, 'monthly')).toBe('change-required');
    expect(await world.verify('u5')).toBe('ok');
  });
});

describe('clause 12b: heightened requirements', () => {
  it('are mailed at the grant, when they change, and within every 365 days of access', async () => {
    await world.register('u6');
    await register('records', { minLength: 16 });
    await register('plain');
    const mailed = async (action: () => Promise<unknown>) =>
      (await world.mailsDuring(action)).filter(({ to }) => to === 'u6@example.edu');
    const wait = (days: number) => async () => world.clock.advance(days * DAY);
    const notice = (length: number) => [
      { text: expect.stringMatching(`records[^]*${length} characters`) },
    ];

    expect(await mailed(() => asOwner('PUT', 'plain/accounts/u6', {}))).toEqual([]);
    expect(await mailed(() => asOwner('PUT', 'records/accounts/u6', {}))).toMatchObject(notice(16));
    expect(await mailed(wait(1))).toEqual([]);
    const heighten = () => asOwner('PUT', 'records/requirements', { minLength: 18 });
    expect(await mailed(heighten)).toMatchObject(notice(18));
    expect(await mailed(wait(364))).toEqual([]);
    expect(await mailed(wait(1))).toMatchObject(notice(18));
    expect(await mailed(() => world.restart())).toEqual([]);
    await asOwner('DELETE', 'records/accounts/u6');
    expect(await mailed(wait(365))).toEqual([]);
  });
});
