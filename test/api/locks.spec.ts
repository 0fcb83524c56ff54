import { after, DAY, MINUTE } from '@passledger/domain';
import { breachesIn } from '../testing/breaches';
import { signedIn, Visitor } from '../testing/browserless';
import { inParallel, outcome, tally } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
let wifi: string;
beforeAll(async () => {
  world = await World.start({
    PASSLEDGER_FAILURES_PER_MINUTE: '100000',
    PASSLEDGER_SECURITY_MAILBOX: 'cert@example.edu',
  });
  wifi = await world.keyFor('Campus wifi', 'verifier');
});
afterAll(() => world.destroy());

const WRONG_ANSWERS = QUESTIONS.map((each) => ({ ...each, answer: 'No idea' }));

const verify = async (key: string, accountName: string, password = PASSWORD): Promise<string> =>
  (await world.must('POST', '/v1/verifications', { accountName, password }, { key })).result;
const guess = (key: string, name: string, count = 10) =>
  inParallel(count, () => verify(key, name, 'wrong'));
const guessAsStranger = (name: string) => inParallel(10, () => world.signIn(name, 'wrong'));
const locksOf = async (name: string) => (await world.account(name)).locks;

/** A browser that has signed in, and out again. */
async function knownBrowser(name: string) {
  const browser = await signedIn(world, name);
  await browser.post('/sign-out');
  return browser;
}
const opens = async (browser: Visitor, accountName: string, password = PASSWORD) =>
  (await browser.submit('/sign-in', { accountName, password })).status === 303;

describe('failures count by source', () => {
  it("strangers lock out neither the owner's browser nor any system", async () => {
    await world.onboard('u1');
    await world.onboard('stranger');
    const [own, another] = [await knownBrowser('u1'), await knownBrowser('stranger')];
    await guessAsStranger('u1');
    expect(await locksOf('u1')).toMatchObject([
      { secret: 'password', source: 'anyone', until: after(world.clock.now(), 15 * MINUTE) },
    ]);
    expect(outcome(await world.signIn('u1'))).toBe('401 invalid-credentials');
    expect([await opens(new Visitor(world), 'u1'), await opens(another, 'u1')]).toEqual([
      false,
      false,
    ]);
    expect([await opens(own, 'u1'), await verify(wifi, 'u1')]).toEqual([true, 'ok']);
  });

  it('a known browser locks only itself, and is a stranger after a compromise', async () => {
    await world.onboard('u2');
    const [shared, own] = [await knownBrowser('u2'), await knownBrowser('u2')];
    for (let n = 0; n < 10; n++) await opens(shared, 'u2', 'wrong');
    expect([await opens(shared, 'u2'), outcome(await world.signIn('u2'))]).toEqual([false, '201']);

    await world.must('POST', '/v1/accounts/u2/compromise-reports', { reason: 'Phished' });
    await guessAsStranger('u2');
    expect(await opens(own, 'u2')).toBe(false);
  });

  it("a client locks only itself, and the owner's sign-ins do not clear its count", async () => {
    await world.onboard('u3');
    await guess(wifi, 'u3', 9);
    await world.session('u3');
    await guess(wifi, 'u3', 1);
    expect([await verify(wifi, 'u3'), await world.verify('u3')]).toEqual(['locked', 'ok']);
    expect(outcome(await world.signIn('u3'))).toBe('201');
    expect(await locksOf('u3')).toMatchObject([{ causedBy: 'Campus wifi' }]);
  });

  it('a hundred lock every source, and a burst gets no more judged', async () => {
    await world.onboard('u4');
    const own = await knownBrowser('u4');
    const keys = await inParallel(12, (n) => world.keyFor(`Many ${n}`, 'verifier'));
    const results = [];
    for (let round = 0; round < 9; round++)
      results.push(...(await inParallel(12, (n) => verify(keys[n], 'u4', 'wrong'))));
    expect(tally(results)).toEqual({ invalid: 100, locked: 8 });
    expect(await locksOf('u4')).toMatchObject([{ source: null }]);
    expect([await opens(own, 'u4'), await verify(wifi, 'u4')]).toEqual([false, 'locked']);
    world.clock.advance(15 * MINUTE);
    expect([await opens(own, 'u4'), await verify(wifi, 'u4')]).toEqual([true, 'ok']);
  });
});

it('refuses the password that was just replaced without counting it, and counts an older one', async () => {
  await world.onboard('phone');
  const repeat = async () => tally(await inParallel(12, () => verify(wifi, 'phone')));
  const temporary = await world.reset('phone');
  expect(await repeat()).toEqual({ invalid: 12 });
  await world.choose('phone', temporary, nthPassword(1));
  expect(await world.eventsDuring(repeat)).toEqual([]);
  expect(await verify(wifi, 'phone', nthPassword(1))).toBe('ok');

  world.clock.advance(DAY);
  await world.choose('phone', nthPassword(1), nthPassword(2));
  expect(await repeat()).toEqual({ invalid: 10, locked: 2 });
});

describe('security answers', () => {
  const challenge = async (name: string, answers = QUESTIONS) =>
    outcome(
      await world.call('POST', `/v1/accounts/${name}/assisted-reset`, {
        proof: { type: 'challenge', answers },
      }),
    );

  it('end a link at the fifth wrong set, however often the owner signs in', async () => {
    await world.onboard('u5');
    world.clock.advance(DAY);
    const token = await world.recoveryToken('u5');
    for (let set = 0; set < 5; set++) {
      expect(outcome(await world.recover(token, nthPassword(1), WRONG_ANSWERS))).toBe(
        '401 invalid-credentials',
      );
      await world.session('u5');
    }
    expect(outcome(await world.recover(token, nthPassword(1)))).toBe('410 link-gone');
    expect(outcome(await world.recover(await world.recoveryToken('u5'), nthPassword(1)))).toBe(
      '200',
    );
  });

  it('get five judged in a burst at a link', async () => {
    await world.onboard('u6');
    world.clock.advance(DAY);
    const token = await world.recoveryToken('u6');
    const replies = await inParallel(12, () => world.recover(token, nthPassword(1), WRONG_ANSWERS));
    expect(tally(replies.map(outcome))).toEqual({
      '401 invalid-credentials': 5,
      '410 link-gone': 7,
    });
  });

  it('lock by themselves at the help desk, and leave the password open', async () => {
    await world.onboard('u7');
    for (let set = 0; set < 10; set++) {
      await challenge('u7', WRONG_ANSWERS);
      expect(await world.verify('u7')).toBe('ok');
    }
    expect(await challenge('u7')).toBe('403 proof-rejected');
    expect(await locksOf('u7')).toMatchObject([{ secret: 'security-answers' }]);
  });

  it('still recover an account whose password is locked', async () => {
    await world.onboard('u8');
    world.clock.advance(DAY);
    await guessAsStranger('u8');
    expect(outcome(await world.recover(await world.recoveryToken('u8'), nthPassword(1)))).toBe(
      '200',
    );
    expect(outcome(await world.signIn('u8', nthPassword(1)))).toBe('201');
  });
});

it('mails the owner about a lock, with its source, at most once a day', async () => {
  await world.onboard('u9');
  expect(await world.mailsDuring(() => guess(wifi, 'u9'))).toMatchObject([
    { to: 'u9@example.edu', text: expect.stringContaining('for Campus wifi') },
  ]);
  world.clock.advance(DAY - 1);
  expect(await world.mailsDuring(() => guess(wifi, 'u9'))).toEqual([]);
  world.clock.advance(1);
  expect(await world.mailsDuring(() => guessAsStranger('u9'))).toMatchObject([
    { text: expect.stringContaining('in which you have not signed in before') },
  ]);
});

it('lets the help desk lift a lock without a reset', async () => {
  const session = await world.onboard('u10');
  await Promise.all([guess(wifi, 'u10'), guessAsStranger('u10')]);
  const lift = async (key: string) =>
    outcome(await world.call('DELETE', '/v1/accounts/u10/lock', undefined, { key }));
  expect([await lift(wifi), await lift(session)]).toEqual(['403 forbidden', '403 forbidden']);
  expect(await lift(await world.keyFor('desk', 'helpdesk'))).toBe('204');
  expect([await verify(wifi, 'u10'), outcome(await world.signIn('u10'))]).toEqual(['ok', '201']);
  expect((await world.must('GET', '/v1/accounts?prefix=u10')).items).toMatchObject([
    { locked: false },
  ]);
  expect((await world.must('GET', '/v1/audit/resets?account=u10')).items).toEqual([]);
});

it('alerts security, once a day, to a client that fails on twenty names in 15 minutes', async () => {
  const key = await world.keyFor('Webmail', 'verifier');
  const spray = (count: number, from = 0) =>
    world.mailsDuring(() =>
      inParallel(count, (n) => verify(key, `name${from + n}`, 'Summer2026!')),
    );
  expect(await spray(19)).toEqual([]);
  expect(await spray(19)).toEqual([]);
  world.clock.advance(15 * MINUTE);
  expect(await spray(19, 19)).toEqual([]);
  expect(await spray(1)).toMatchObject([
    { to: 'cert@example.edu', text: expect.stringContaining('Webmail') },
  ]);
  expect(await spray(20)).toEqual([]);
  world.clock.advance(DAY);
  expect(await spray(20)).toHaveLength(1);
});

it('leaves a log that passes the audit', async () => expect(await breachesIn(world)).toEqual([]));
