import { SecondFactors } from '@passledger/commands';
import { Hasher } from '@passledger/crypto';
import { MINUTE } from '@passledger/domain';
import { TOTP } from 'otpauth';
import { eventually } from '../../libs/storage/src/testing/stores';
import { inParallel, outcome, tally } from '../testing/replies';
import { PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterEach(() => jest.restoreAllMocks());
afterAll(() => world.destroy());

/** Holds back those answers of a method that `isSlow` picks, and counts the others as they pass. */
function slow(target: any, method: string, isSlow: (answer: any, ...input: any[]) => boolean) {
  const real = target[method];
  const state = { held: 0, passed: 0, release: () => {} };
  const released = new Promise<void>((resolve) => (state.release = resolve));
  jest.spyOn(target, method).mockImplementation(async function (this: unknown, ...input) {
    const answer = await real.apply(this, input);
    if (!isSlow(answer, ...input)) return ((state.passed += 1), answer);
    state.held += 1;
    return released.then(() => answer);
  });
  return state;
}

const slowWhenWrong = () => slow(Hasher.prototype, 'verify', (matches) => !matches);

/** Twelve wrong guesses and then the right one, which is tested before any of them is counted. */
async function burst(guess: (isRight: boolean) => Promise<string>, tests = slowWhenWrong()) {
  const wrong = inParallel(12, () => guess(false));
  await eventually(() => expect(tests.held).toBe(12));
  const before = tests.passed;
  const right = guess(true);
  await eventually(() => expect(tests.passed).toBeGreaterThan(before));
  // Time for it to be judged, if it does not wait.
  for (let n = 0; n < 5; n++) await world.must('GET', '/health/ready');
  tests.release();
  return [tally(await wrong), await right];
}

const failuresOf = async (name: string) =>
  (await world.events(name)).filter(({ type }) => type === 'AttemptFailed').length;

describe('a right guess does not overtake the failures before it', () => {
  const locked = [{ invalid: 10, locked: 2 }, 'locked'];

  it('at a verification', async () => {
    await world.onboard('u1');
    expect(await burst((right) => world.verify('u1', right ? PASSWORD : 'wrong'))).toEqual(locked);
    const types = (await world.events('u1')).map(({ type }) => type);
    expect(tally(types)).toMatchObject({ AttemptFailed: 10, LockImposed: 1 });
  });

  it('at the portal', async () => {
    await world.onboard('u2');
    const signIn = (right: boolean) => world.signIn('u2', right ? PASSWORD : 'wrong').then(outcome);
    const refused = '401 invalid-credentials';
    expect(await burst(signIn)).toEqual([{ [refused]: 12 }, refused]);
  });

  it('with the answers', async () => {
    await world.onboard('u3');
    const reset = async (right: boolean) => {
      const proof = { type: 'challenge', answers: QUESTIONS.slice(right ? 0 : 1) };
      return outcome(await world.call('POST', '/v1/accounts/u3/assisted-reset', { proof }));
    };
    expect((await burst(reset))[1]).toBe('403 proof-rejected');
    expect(await failuresOf('u3')).toBe(10);
  });

  it('with a group password', async () => {
    const key = await world.onboard('u4');
    await world.must('POST', '/v1/groups', { name: 'lab', justification: 'Old', members: ['u4'] });
    const proof = { currentPassword: PASSWORD };
    const shared = await world.must('POST', '/v1/portal/groups/lab/collection', proof, { key });
    const verify = async (right: boolean) => {
      const password = right ? shared.password : 'wrong';
      return (await world.must('POST', '/v1/groups/lab/verifications', { password })).result;
    };
    expect(await burst(verify)).toEqual(locked);
  });

  it('with a code', async () => {
    const key = await world.onboard('u5');
    const path = '/v1/portal/authenticator';
    const { secret } = await world.must('POST', path, { currentPassword: PASSWORD }, { key });
    const code = () => new TOTP({ secret }).generate({ timestamp: Date.parse(world.clock.now()) });
    await world.must('POST', `${path}/confirmation`, { code: code() }, { key });
    world.clock.advance(MINUTE);
    const signIn = async (right: boolean) => {
      const body = { accountName: 'u5', password: PASSWORD, code: right ? code() : 'wrong' };
      return outcome(await world.call('POST', '/v1/portal/sessions', body, { key: null }));
    };
    const tests = slow(SecondFactors.prototype, 'matchCode', (match) => match.outcome === 'wrong');
    expect((await burst(signIn, tests))[1]).toBe('401 invalid-credentials');
    expect(await failuresOf('u5')).toBe(10);
  });
});

it("holds up neither another source, nor another of the account's secrets", async () => {
  await world.onboard('u6');
  const tests = slowWhenWrong();
  const wrong = world.verify('u6', 'wrong');
  await eventually(() => expect(tests.held).toBe(1));
  expect(outcome(await world.signIn('u6'))).toBe('201');
  const proof = { type: 'challenge', answers: QUESTIONS };
  expect(outcome(await world.call('POST', '/v1/accounts/u6/assisted-reset', { proof }))).toBe(
    '201',
  );
  tests.release();
  expect(await wrong).toBe('invalid');
});

it.each([PASSWORD, 'wrong'])('under a lock, keeps the turn of %s for two hashes', async (typed) => {
  const name = `locked${typed.length}`;
  await world.onboard(name);
  await inParallel(10, () => world.verify(name, 'wrong'));
  let hashes = 0;
  const tests = slow(Hasher.prototype, 'verify', (_, __, text) => text === typed && ++hashes === 2);
  const first = world.verify(name, typed);
  await eventually(() => expect(tests.held).toBe(1));
  const next = world.verify(name, 'next');
  await eventually(() => expect(tests.passed).toBeGreaterThan(1));
  for (let n = 0; n < 5; n++) await world.must('GET', '/health/ready');
  expect(tests.passed).toBe(2);
  tests.release();
  expect([await first, await next]).toEqual(['locked', 'locked']);
});

it('lets 256 guesses of one source wait, and takes more once they are judged', async () => {
  const verify = () =>
    world.call('POST', '/v1/verifications', { accountName: 'ghost', password: 'wrong' });
  const tests = slowWhenWrong();
  const waiting = [];
  for (let sent = 64; sent <= 256; sent += 64) {
    waiting.push(inParallel(64, verify));
    await eventually(() => expect(tests.held).toBe(sent));
  }
  expect(outcome(await verify())).toBe('503 overloaded');
  tests.release();
  expect(tally((await Promise.all(waiting)).flat().map(outcome))).toEqual({ 200: 256 });
  expect(outcome(await verify())).toBe('200');
});
