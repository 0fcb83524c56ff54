import { DAY } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
let desk: string;
let registry: string;
beforeAll(async () => {
  world = await World.start();
  desk = await world.keyFor('desk', 'helpdesk');
  registry = await world.keyFor('registry', 'provisioner');
});
afterAll(() => world.destroy());

const DECLINED = { subject: 'Your password cannot be recovered by mail' };
const proof = { type: 'photo-id', reference: 'Staff card' };
const reset = async (name: string, key?: string, more = {}) =>
  outcome(
    await world.call('POST', `/v1/accounts/${name}/assisted-reset`, { proof, ...more }, { key }),
  );
const update = async (name: string, changes: object, key?: string) =>
  outcome(await world.call('PATCH', `/v1/accounts/${name}`, changes, { key }));
const assign = (name: string, ...roles: string[]) =>
  world.must('PUT', `/v1/accounts/${name}/roles`, { roles });
const readAs = async (key: string) =>
  (await world.call('GET', '/v1/accounts', undefined, { key })).status;

describe('an account with a staff role is privileged', () => {
  it('needs 15 characters, and its roles wait until it has them', async () => {
    const [fourteen, fifteen] = ['Vx7-qLm2kd-9fh', 'Tz4-wNp8rb-3gcy'];
    await world.onboard('p1', {}, fourteen);
    await assign('p1', 'viewer');
    const { token: key, pending } = (await world.signIn('p1', fourteen)).body;
    expect([pending, await readAs(key)]).toEqual([['change-password'], 403]);
    expect(await world.verify('p1', fourteen)).toBe('change-required');

    const choose = async (newPassword: string) =>
      outcome(await world.call('POST', '/v1/portal/password', { newPassword }, { key }));
    expect([await choose(fifteen.slice(1)), await choose(fifteen)]).toEqual([
      '422 too-short',
      '200',
    ]);
    expect(await readAs(key)).toBe(200);
  });

  it('is reset and redirected only by an administrator', async () => {
    await world.staff('p2', 'auditor');
    expect(await reset('p2', desk)).toBe('403 forbidden');
    for (const change of [
      { email: 'x@example.org' },
      { recoveryEmail: 'x@example.org' },
      { supervisor: 'x' },
    ]) {
      expect(await update('p2', change, registry)).toBe('403 forbidden');
      expect(await update('p2', change)).toBe('204');
    }
    expect(await update('p2', { givenName: 'Ada' }, registry)).toBe('204');
    const ask = () => world.must('POST', '/v1/recovery-requests', { accountName: 'p2' });
    expect(await world.mailsDuring(ask)).toMatchObject([DECLINED]);
    expect(await reset('p2')).toBe('201');
  });

  it('cannot be locked by an operator who may not reset it', async () => {
    await world.staff('p3', 'auditor');
    const challenge = { proof: { type: 'challenge', answers: [] } };
    const attempt = async () => expect(await reset('p3', desk, challenge)).toBe('403 forbidden');
    expect(await world.eventsDuring(attempt)).toEqual([]);
  });

  it('loses its powers at once with its roles, its access or its password', async () => {
    const key = await world.staff('p4', 'viewer');
    expect(await readAs(key)).toBe(200);
    await assign('p4');
    expect([await readAs(key), await readAs(await world.session('p4'))]).toEqual([401, 403]);

    const suspended = await world.staff('p5', 'viewer');
    await world.must('POST', '/v1/accounts/p5/suspension', { reason: 'Inquiry' });
    expect(await readAs(suspended)).toBe(401);

    await world.staff('p6', 'viewer');
    world.clock.advance(180 * DAY);
    expect(await readAs(await world.session('p6'))).toBe(403);
  });
});

describe('no one conducts an assisted reset of their own account', () => {
  it('not even an administrator', async () => {
    expect(await reset('chief', await world.staff('chief', 'admin'))).toBe('403 forbidden');
  });

  it.each(['kim', 'kim@example.edu'])('nor %s through a backend', async (name) => {
    await world.register(name, { email: 'kim@example.edu' });
    expect(await reset(name, desk, { onBehalfOf: name.toUpperCase() })).toBe('403 forbidden');
    expect(await reset(name, desk, { onBehalfOf: 'lee' })).toBe('201');
  });
});

describe('a takeover needs two people', () => {
  const redirect = { recoveryEmail: 'elsewhere@example.org' };

  it('a provisioner records the address, and the help desk resets', async () => {
    await world.onboard('u1');
    expect(await update('u1', redirect, desk)).toBe('403 forbidden');
    expect(await update('u1', redirect, registry)).toBe('204');
    expect(await reset('u1', registry)).toBe('403 forbidden');
    expect(await reset('u1', desk)).toBe('201');
    await world.choose('u1', await world.collect('u1'), nthPassword(1));
  });

  it.each(['client', 'person'])(
    'a %s with both roles cannot do both, in either order',
    async (kind) => {
      const roles = ['provisioner', 'helpdesk'];
      const both = await (kind === 'client'
        ? world.keyFor(kind, ...roles)
        : world.staff(kind, ...roles));
      const name = `of-${kind}`;
      await world.onboard(name);
      expect(await reset(name, both)).toBe('201');
      const token = await world.linkToken(name);
      expect(await update(name, redirect, both)).toBe('204');
      expect(outcome(await world.call('POST', '/v1/claims', { token }))).toBe('410 link-gone');
      expect(await reset(name, both)).toBe('403 forbidden');
      expect(await reset(name, desk)).toBe('201');
    },
  );

  it('a provisioner gains nothing from recovery, even where no questions are asked', async () => {
    await world.amend({}, { preset: 'nist' });
    await world.onboard('u2');
    await update('u2', redirect, registry);
    world.clock.advance(DAY);
    const ask = () => world.must('POST', '/v1/recovery-requests', { accountName: 'u2' });
    expect(await world.mailsDuring(ask)).toMatchObject([DECLINED, DECLINED]);
    await world.change('u2', PASSWORD, nthPassword(1));
    expect(await world.mailsDuring(ask)).toEqual([]);
    // The help desk is the second person.
    await world.choose('u2', await world.reset('u2'), nthPassword(2));
    expect(await world.mailsDuring(ask)).toMatchObject([
      { to: redirect.recoveryEmail, subject: 'Recover your password' },
    ]);
  });
});
