import { DAY } from '@passledger/domain';
import { enrol, signInWith } from '../testing/authenticator';
import { breachesIn } from '../testing/breaches';
import { inParallel, outcome, tally } from '../testing/replies';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
let desk: string;
beforeAll(async () => {
  world = await World.start({ PASSLEDGER_SECURITY_MAILBOX: 'cert@example.edu' });
  desk = await world.keyFor('desk', 'helpdesk');
});
afterAll(() => world.destroy());

const NEEDED = '401 second-factor-required';
const PHOTO_ID = { type: 'photo-id', reference: 'Passport' };
const enrolled = async (name: string) => enrol(world, await world.onboard(name));
const signIn = async (name: string, code?: string, password?: string) =>
  outcome(await signInWith(world, name, code, password));

describe('a system with secondFactor', () => {
  const verify = async (accountName: string, code?: string, more = {}): Promise<string> =>
    (
      await world.must('POST', '/v1/verifications', {
        accountName,
        password: PASSWORD,
        system: 'payroll',
        code,
        ...more,
      })
    ).result;
  const admit = (name: string, system = 'payroll') =>
    world.must('PUT', `/v1/systems/${system}/accounts/${name}`, {});

  beforeAll(async () => {
    await world.register('bursar');
    const owner = { kind: 'person', name: 'bursar' };
    await world.must('POST', '/v1/systems', {
      name: 'payroll',
      owner,
      requirements: { secondFactor: true },
    });
    await world.must('POST', '/v1/systems', { name: 'library', owner, requirements: {} });
  });

  it('says so in its notice, and stays shut to someone who has not enrolled', async () => {
    await world.onboard('s1');
    expect(await world.mailsDuring(() => admit('s1'))).toMatchObject([
      { text: expect.stringContaining('authenticator app') },
    ]);
    expect([await verify('s1'), await verify('s1', '123456')]).toEqual([
      'second-factor-required',
      'invalid',
    ]);
  });

  it('needs a fresh code each time, and tells only a right password so', async () => {
    const { next, recoveryCodes } = await enrolled('s2');
    await admit('s2');
    const code = next();
    expect([
      await verify('s2'),
      await verify('s2', undefined, { password: 'wrong' }),
      await verify('s2', code, { password: 'wrong' }),
      await verify('s2', code),
      await verify('s2', code),
      await verify('s2', recoveryCodes[0]),
      await verify('s2', recoveryCodes[0]),
    ]).toEqual(['second-factor-required', 'invalid', 'invalid', 'ok', 'invalid', 'ok', 'invalid']);
    expect(await signIn('s2', code)).toBe('401 invalid-credentials');
  });

  it('locks out the client that guesses codes, and no other source', async () => {
    const { next } = await enrolled('s3');
    await admit('s3');
    expect(tally(await inParallel(12, () => verify('s3', 'abcdef')))).toEqual({
      invalid: 10,
      locked: 2,
    });
    const code = next();
    expect([await verify('s3', code), await signIn('s3', code)]).toEqual(['locked', '201']);
  });

  it('has its lock on codes lifted by the help desk, once a day', async () => {
    const { next } = await enrolled('s9');
    await admit('s9');
    const lockAndLift = async () => {
      await inParallel(10, () => verify('s9', 'abcdef'));
      expect((await world.must('GET', '/v1/accounts?locked=true')).items).toContainEqual(
        expect.objectContaining({ accountName: 's9' }),
      );
      await world.must('DELETE', '/v1/accounts/s9/lock', undefined, { key: desk });
      const { items } = await world.must('GET', '/v1/accounts?locked=true');
      return [await verify('s9', next()), items.some(({ accountName }) => accountName === 's9')];
    };
    expect(await lockAndLift()).toEqual(['ok', false]);
    expect(await lockAndLift()).toEqual(['locked', true]);
    world.clock.advance(DAY);
    expect(await lockAndLift()).toEqual(['ok', false]);
  });

  it('is the only kind that an enrolment affects', async () => {
    await enrolled('s4');
    await admit('s4', 'library');
    for (const system of ['library', 'unregistered', undefined])
      expect(await verify('s4', undefined, { system })).toBe('ok');
  });
});

describe('there is no way round the factor', () => {
  it.each([
    ['reset', (name: string) => world.reset(name)],
    [
      'recovery',
      async (name: string) => {
        world.clock.advance(DAY);
        await world.recover(await world.recoveryToken(name), nthPassword(1));
        return nthPassword(1);
      },
    ],
    [
      'change',
      async (name: string) => {
        world.clock.advance(DAY);
        await world.change(name, PASSWORD, nthPassword(1));
        return nthPassword(1);
      },
    ],
    ['expiry', async () => (world.clock.advance(180 * DAY), PASSWORD)],
    [
      'report',
      async (name: string) => {
        await world.must('POST', `/v1/accounts/${name}/compromise-reports`, { reason: 'Phished' });
        return PASSWORD;
      },
    ],
  ])('by a %s', async (name, passwordAfter) => {
    const { next } = await enrolled(name);
    const password = await passwordAfter(name);
    expect([await signIn(name, undefined, password), await signIn(name, next(), password)]).toEqual(
      [NEEDED, '201'],
    );
  });
});

describe('a lost factor', () => {
  const remove = async (name: string, key = desk, proof: object = PHOTO_ID) =>
    outcome(
      await world.call('POST', `/v1/accounts/${name}/second-factor-reset`, { proof }, { key }),
    );

  it("is removed on clause 15's proof, which ends sessions, is mailed and is in the reset log", async () => {
    const { key } = await enrolled('l1');
    expect(await remove('l1', desk, { type: 'challenge', answers: [] })).toBe('403 proof-rejected');
    expect(
      await world.mailsDuring(async () => expect(await remove('l1')).toBe('204')),
    ).toMatchObject([{ to: 'l1@example.edu', subject: 'Every second factor was removed' }]);
    expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
    expect(await signIn('l1')).toBe('201');
    expect((await world.must('GET', '/v1/audit/resets?account=l1')).items).toMatchObject([
      { kind: 'second-factor', proof: { type: 'photo-id' }, conductedBy: 'desk' },
    ]);
  });

  it('of staff is removed by another administrator', async () => {
    const { key } = await enrol(world, await world.staff('l2', 'admin'));
    expect([
      await remove('l2'),
      await remove('l2', key),
      await remove('l2', world.adminKey),
    ]).toEqual(['403 forbidden', '403 forbidden', '204']);
  });

  it('is not removed by whoever changed the addresses', async () => {
    await enrolled('l3');
    const key = await world.keyFor('both', 'provisioner', 'helpdesk');
    await world.must('PATCH', '/v1/accounts/l3', { recoveryEmail: 'l3@example.org' }, { key });
    expect(await remove('l3', key)).toBe('403 forbidden');
  });
});

it('shows a compromise report the factors that were added lately, which a revocation removes', async () => {
  const report = (name: string, revoke: boolean) =>
    world.must('POST', `/v1/accounts/${name}/compromise-reports`, { reason: 'Phished', revoke });
  await enrolled('long');
  world.clock.advance(30 * DAY);
  await enrolled('late');
  expect(await report('late', false)).toEqual({
    accountName: 'late',
    lateFactors: ['authenticator'],
  });
  expect(await report('long', true)).toEqual({ accountName: 'long' });
  await report('late', true);
  expect(await signIn('late', undefined, await world.reset('late'))).toBe('201');
  expect(await signIn('long', undefined, await world.reset('long'))).toBe(NEEDED);
});

it('with staffSecondFactor, keeps staff roles inactive until a factor is used', async () => {
  const reads = async (key: string) =>
    (await world.call('GET', '/v1/accounts', undefined, { key })).status;
  const key = await world.staff('clerk', 'viewer');
  expect(await reads(key)).toBe(200);
  await world.amend({ staffSecondFactor: true });
  const withIdleCode = (await signInWith(world, 'clerk', '123456')).body.token;
  expect([await reads(key), await reads(withIdleCode), await reads(desk)]).toEqual([403, 403, 200]);

  const { next } = await enrol(world, key);
  const { token } = (await signInWith(world, 'clerk', next())).body;
  expect([await reads(key), await reads(token)]).toEqual([200, 200]);

  const [{ id }] = (await world.must('GET', '/v1/accounts/clerk/second-factors')).factors;
  await world.must(
    'DELETE',
    `/v1/portal/second-factors/${id}`,
    { currentPassword: PASSWORD, code: next() },
    { key },
  );
  expect([await reads(key), await reads(token)]).toEqual([403, 403]);
});

it('leaves a log that passes the audit', async () => expect(await breachesIn(world)).toEqual([]));
