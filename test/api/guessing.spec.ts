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

  it('is shared by every route that tests a secret', async () => {
    await world.onboard('u2');
    await world.must('POST', '/v1/groups', {
      name: 'lab',
      justification: 'Kiosk',
      members: ['u2'],
    });
    world.clock.advance(DAY);
    const [key, token] = [await world.session('u2'), await world.recoveryToken('u2')];
    const newPassword = nthPassword(1);
    const everyRoute = async (currentPassword: string, answers: typeof QUESTIONS) => {
      const portal = (method: string, path: string, body = {}) =>
        world.call(method, `/v1/portal/${path}`, { currentPassword, ...body }, { key });
      const proof = { type: 'challenge', answers };
      const replies = [
        await world.signIn('u2', currentPassword),
        await world.change('u2', currentPassword, newPassword),
        await portal('POST', 'password', { newPassword }),
        await portal('PUT', 'security-questions', { questions: QUESTIONS }),
        await portal('POST', 'groups/lab/collection'),
        await world.recover(token, newPassword, answers),
        await world.call('POST', '/v1/accounts/u2/assisted-reset', { proof }),
      ];
      return replies.map(({ status }) => status);
    };
    const refused = [401, 401, 401, 401, 401, 401, 403];

    expect(await everyRoute('wrong', WRONG_ANSWERS)).toEqual(refused);
    await fail('u2', 2);
    expect((await world.account('u2')).locked).toBe(false);
    await fail('u2', 1);
    expect((await world.account('u2')).locked).toBe(true);
    expect(await everyRoute(PASSWORD, QUESTIONS)).toEqual(refused);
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
    await fail('locked', 10);
    await world.must('DELETE', '/v1/accounts/erased');
    await world.must('POST', '/v1/accounts/suspended/suspension', { reason: 'Inquiry' });
    const report = { reason: 'Phished', revoke: true };
    await world.must('POST', '/v1/accounts/revoked/compromise-reports', report);

    const wrong = await observe(() => world.signIn('known', 'wrong'));
    expect(wrong).toMatchObject({ status: 401, hashes: [{ memoryKiB: 19 * 1024, passes: 2 }] });
    for (const name of ['unknown', 'bare', 'locked', 'erased', 'revoked', 'suspended']) {
      for (const password of ['wrong', PASSWORD, '']) {
        expect([name, await observe(() => world.signIn(name, password))]).toEqual([name, wrong]);
      }
    }
  });

  it('answer wrong security answers and a locked account alike', async () => {
    await world.onboard('u4');
    const token = await world.recoveryToken('u4');
    const wrong = await observe(() => world.recover(token, nthPassword(1), WRONG_ANSWERS));
    expect(wrong.body.detail).toMatch(/answers/);
    await fail('u4', 9);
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
