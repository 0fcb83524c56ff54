import { after, DAY, HOUR, MINUTE } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const portal = async (key: string, method: string, path: string, body?: object) =>
  outcome(await world.call(method, `/v1/portal/${path}`, body, { key }));
const acknowledge = (key: string) => portal(key, 'POST', 'acknowledgement', {});
const setQuestions = (key: string, more = {}) =>
  portal(key, 'PUT', 'security-questions', { questions: QUESTIONS, ...more });
const choose = (key: string, newPassword = PASSWORD, more = {}) =>
  portal(key, 'POST', 'password', { newPassword, ...more });

async function firstSignIn(name: string) {
  await world.register(name);
  const issued = await world.issue(name);
  const { token, pending } = (await world.signIn(name, issued)).body;
  return { issued, key: token, pending };
}

describe('clause 23: an issued password opens only the pending steps', () => {
  it('opens no system, and cannot be changed outside the portal', async () => {
    const { issued } = await firstSignIn('u2301');
    expect(await world.verify('u2301', issued)).toBe('change-required');
    expect(outcome(await world.change('u2301', issued, PASSWORD))).toBe(
      '409 chosen-passwords-only',
    );
  });

  it.each([
    ['u2302', acknowledge, setQuestions],
    ['u2303', setQuestions, acknowledge],
  ])('takes the password last, whichever step is first (%s)', async (name, first, second) => {
    const { key, pending, issued } = await firstSignIn(name);
    expect(pending).toEqual(['acknowledge-policies', 'set-security-questions', 'change-password']);
    expect(await choose(key)).toBe('409 steps-pending');
    expect(await first(key)).toBe('204');
    expect(await choose(key)).toBe('409 steps-pending');
    expect(await second(key)).toBe('204');
    expect(await choose(key)).toBe('200');
    expect(await world.verify(name)).toBe('ok');
    expect(await world.verify(name, issued)).toBe('invalid');
    expect((await world.signIn(name)).body.pending).toEqual([]);
  });

  it('opens nothing else in the portal', async () => {
    const { key, issued } = await firstSignIn('u2304');
    expect([
      await portal(key, 'GET', 'groups'),
      await portal(key, 'POST', 'groups/lab/collection', { currentPassword: issued }),
      await portal(key, 'POST', 'compromise-reports', { reason: 'Unsure' }),
    ]).toEqual(Array(3).fill('409 steps-pending'));
  });

  it('needs three different questions', async () => {
    const { key } = await firstSignIn('u2305');
    const two = QUESTIONS.slice(0, 2);
    const repeated = [...two, { question: 'FIRST  pet?', answer: 'Another' }];
    expect(await setQuestions(key, { questions: two })).toBe('400 invalid-request');
    expect(await setQuestions(key, { questions: repeated })).toBe('400 invalid-request');
    expect((await world.account('u2305')).hasSecurityQuestions).toBe(false);
  });

  it('resumes at the next sign-in, but starts afresh with a new initial password', async () => {
    const { key, issued } = await firstSignIn('u2306');
    await setQuestions(key);
    expect((await world.signIn('u2306', issued)).body.pending).toEqual([
      'acknowledge-policies',
      'change-password',
    ]);
    expect((await world.signIn('u2306', await world.issue('u2306'))).body.pending).toHaveLength(3);
    expect(await acknowledge(key)).toBe('401 invalid-credentials');
  });

  it('does not let the issued password be kept', async () => {
    const { key, issued } = await firstSignIn('u2307');
    await acknowledge(key);
    await setQuestions(key);
    expect(await choose(key, issued)).toBe('422 reused');
  });
});

describe('clauses 6, 7 and 10: the duties of users are acknowledged', () => {
  it('shows the text in force, and records which version was acknowledged', async () => {
    const { key } = await firstSignIn('u0601');
    const text = async () =>
      (await world.must('GET', '/v1/portal/session', undefined, { key })).acknowledgementText;
    expect(await text()).toMatch(/never tell anyone[^]*any other system[^]*lock/);
    await acknowledge(key);
    await setQuestions(key);

    await world.amend({ acknowledgementText: 'I will keep it to myself.' });
    expect(await text()).toBe('I will keep it to myself.');
    expect(await choose(key)).toBe('409 steps-pending');
    await acknowledge(key);
    const events = await world.events('u0601');
    expect(
      events.filter(({ type }) => type === 'PoliciesAcknowledged').map(({ data }) => data),
    ).toEqual([
      { textVersion: 1, policyVersion: 1 },
      { textVersion: 2, policyVersion: 2 },
    ]);
  });
});

describe('a portal session', () => {
  it('needs the current password for a step that is not pending', async () => {
    await world.onboard('u2311');
    world.clock.advance(DAY);
    const key = await world.session('u2311');
    for (const step of [
      setQuestions,
      (_: string, more = {}) => choose(key, nthPassword(1), more),
    ]) {
      expect(await step(key)).toBe('400 invalid-request');
      expect(await step(key, { currentPassword: 'wrong' })).toBe('401 invalid-credentials');
      expect(await step(key, { currentPassword: PASSWORD })).toMatch(/^20[04]$/);
    }
  });

  it('ends when another session changes the password, which itself goes on', async () => {
    const { key: other, issued } = await firstSignIn('u2312');
    const chooser = await world.choose('u2312', issued, PASSWORD);
    expect(await portal(other, 'GET', 'session')).toBe('401 invalid-credentials');
    expect(await portal(chooser, 'GET', 'session')).toBe('200');
  });

  it('ends at sign-out, and after 30 idle minutes', async () => {
    const [left, idle] = [await world.onboard('u2313'), await world.session('u2313')];
    expect(await portal(left, 'DELETE', 'session')).toBe('204');
    expect(await portal(left, 'GET', 'session')).toBe('401 invalid-credentials');
    world.clock.advance(30 * MINUTE - 1);
    expect(await portal(idle, 'GET', 'session')).toBe('200');
    world.clock.advance(30 * MINUTE);
    expect(await portal(idle, 'GET', 'session')).toBe('401 invalid-credentials');
  });

  it('ends after eight hours, however busy', async () => {
    const key = await world.onboard('u2314');
    const end = after(world.clock.now(), 8 * HOUR);
    for (; world.clock.now() < end; world.clock.advance(20 * MINUTE)) {
      expect(await portal(key, 'GET', 'session')).toBe('200');
    }
    expect(await portal(key, 'GET', 'session')).toBe('401 invalid-credentials');
  });
});
