import { DAY, MINUTE } from '@passledger/domain';
import { inParallel, outcome, tally } from '../testing/replies';
import {
  nthPassword,
  PASSWORD,
  QUESTIONS,
  REAL_HASHING,
  World,
  type Reply,
} from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start({ ...REAL_HASHING })));
afterAll(() => world.destroy());

const WRONG_ANSWERS = QUESTIONS.map((each) => ({ ...each, answer: 'No idea' }));
const fail = (name: string, count: number) => inParallel(count, () => world.verify(name, 'wrong'));

describe('the lock', () => {
  it('comes with the tenth consecutive failure, and lasts 15 minutes', async () => {
    await world.onboard('u1');
    await fail('u1', 9);
    expect(await world.verify('u1')).toBe('ok');
    expect(tally(await fail('U1', 10))).toEqual({ invalid: 10 });
    expect(await world.verify('u1')).toBe('locked');

    await world.restart();
    world.clock.advance(15 * MINUTE - 1);
    expect([await world.verify('u1'), await world.verify('u1', 'wrong')]).toEqual([
      'locked',
      'locked',
    ]);
    world.clock.advance(1);
    expect(await world.verify('u1', 'wrong')).toBe('invalid');
    expect(await world.verify('u1')).toBe('ok');
  });

  it('counts on every route that tests a password, and then refuses the right one on each', async () => {
    await world.onboard('u2');
    await world.must('POST', '/v1/groups', {
      name: 'lab',
      justification: 'Kiosk',
      members: ['u2'],
    });
    world.clock.advance(DAY);
    const key = await world.session('u2');
    const newPassword = nthPassword(1);
    const everyRoute = async (currentPassword: string) => {
      const portal = (method: string, path: string, body = {}) =>
        world.call(method, `/v1/portal/${path}`, { currentPassword, ...body }, { key });
      const replies = [
        await world.signIn('u2', currentPassword),
        await portal('POST', 'password', { newPassword }),
        await portal('PUT', 'security-questions', { questions: QUESTIONS }),
        await portal('POST', 'groups/lab/collection'),
        await portal('POST', 'authenticator'),
        await portal('POST', 'recovery-codes'),
        await portal('POST', 'recovery-address', { address: 'u2@example.org' }),
        await world.change('u2', currentPassword, newPassword),
      ];
      return tally(replies.map(({ status }) => String(status)));
    };
    const sources = async () => (await world.account('u2')).locks.map(({ source }) => source);

    expect(await everyRoute('wrong')).toEqual({ 401: 8 });
    await inParallel(2, () => world.signIn('u2', 'wrong'));
    await fail('u2', 8);
    expect(await sources()).toEqual([]);
    await world.signIn('u2', 'wrong');
    await fail('u2', 1);
    expect(await sources()).toEqual(['anyone', expect.stringMatching(/^client:/)]);
    expect(await everyRoute(PASSWORD)).toEqual({ 401: 8 });
  });

  it('does not count a refused new password', async () => {
    await world.onboard('u3');
    world.clock.advance(DAY);
    await inParallel(11, () => world.change('u3', PASSWORD, 'short'));
    expect(await world.verify('u3')).toBe('ok');
  });
});

describe('routes that need no key', () => {
  /** All that a caller could tell one answer from another by. */
  async function observe(request: () => Promise<Reply>) {
    const derive = jest.spyOn(world.argon2, 'derive');
    const { status, headers, body } = await request();
    const hashes = derive.mock.calls.map(([, { memoryKiB, passes }]) => ({ memoryKiB, passes }));
    derive.mockRestore();
    return { status, body, hashes, headers: { ...Object.fromEntries(headers), date: '' } };
  }

  it('answer a wrong password like any account that cannot be opened, in content and hashing', async () => {
    await world.register('bare');
    for (const name of ['known', 'locked', 'erased', 'revoked', 'suspended']) {
      await world.onboard(name);
    }
    await inParallel(10, () => world.signIn('locked', 'wrong'));
    await world.onboard('changed');
    await world.choose('changed', await world.reset('changed'), nthPassword(1));
    await world.must('DELETE', '/v1/accounts/erased');
    await world.must('POST', '/v1/accounts/suspended/suspension', { reason: 'Inquiry' });
    const report = { reason: 'Phished', revoke: true };
    await world.must('POST', '/v1/accounts/revoked/compromise-reports', report);

    const wrong = await observe(() => world.signIn('known', 'wrong'));
    // The second is for the password that was just replaced, whether or not there is one.
    const hash = { memoryKiB: 19 * 1024, passes: 2 };
    expect(wrong).toMatchObject({ status: 401, hashes: [hash, hash] });
    for (const name of [
      'unknown',
      'no@example.edu',
      'bare',
      'locked',
      'changed',
      'erased',
      'revoked',
      'suspended',
    ]) {
      for (const password of ['wrong', PASSWORD, '']) {
        expect([name, await observe(() => world.signIn(name, password))]).toEqual([name, wrong]);
      }
    }
  });

  it('answer wrong security answers and locked ones alike', async () => {
    await world.onboard('u4');
    world.clock.advance(DAY);
    const guess = (token: string) => world.recover(token, nthPassword(1), WRONG_ANSWERS);
    let wrong;
    for (let link = 0; link < 2; link++) {
      const token = await world.recoveryToken('u4');
      for (let set = 0; set < 5; set++) wrong = await observe(() => guess(token));
    }
    expect(wrong!.body.detail).toMatch(/answers/);
    const token = await world.recoveryToken('u4');
    expect(await observe(() => world.recover(token, nthPassword(1)))).toEqual(wrong);
  });
});

it('creates no stream for attempts on an unknown account or group', async () => {
  const events = await world.eventsDuring(async () => {
    expect(tally(await fail('ghost', 11))).toEqual({ invalid: 11 });
    expect(outcome(await world.signIn('ghost'))).toBe('401 invalid-credentials');
    expect(outcome(await world.change('ghost', PASSWORD, nthPassword(1)))).toBe(
      '401 invalid-credentials',
    );
    await world.must('POST', '/v1/recovery-requests', { accountName: 'ghost' }, { key: null });
    await world.must('POST', '/v1/groups/ghost/verifications', { password: PASSWORD });
  });
  expect(events).toEqual([]);
  expect(await world.vaultOf('account-ghost')).toEqual([]);
});
