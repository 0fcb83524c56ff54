import { DAY, MINUTE } from '@passledger/domain';
import { breachesIn } from '../testing/breaches';
import { inParallel, outcome } from '../testing/replies';
import { QUESTIONS, World } from '../testing/world';

let world: World;
let desk: string;
let colleague: string;
beforeAll(async () => {
  world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '100000' });
  desk = await world.keyFor('desk', 'helpdesk', 'provisioner');
  colleague = await world.keyFor('colleague', 'helpdesk');
});
afterAll(() => world.destroy());

const WRONG = QUESTIONS.map((each) => ({ ...each, answer: 'No idea' }));
const REJECTED = '403 proof-rejected';

const send = async (method: string, path: string, body?: object, key = desk) =>
  outcome(await world.call(method, `/v1/accounts/${path}`, body, { key }));
const challenge = (name: string, answers: object[], route = 'assisted-reset') =>
  send('POST', `${name}/${route}`, { proof: { type: 'challenge', answers } });
const lift = (name: string, key = desk) => send('DELETE', `${name}/lock`, undefined, key);
const lockPassword = (name: string) => inParallel(10, () => world.signIn(name, 'wrong'));
const failuresAt = async (name: string, secret: string) =>
  (await world.events(name)).filter(
    ({ type, data }) => type === 'AttemptFailed' && data.secret === secret,
  ).length;

it.each([
  ['lifting the lock', 'u1', 10, lift],
  ['lifting a lock on the password', 'u2', 9, (name) => lockPassword(name).then(() => lift(name))],
  [
    'a reset',
    'u3',
    9,
    (name) =>
      send('POST', `${name}/assisted-reset`, { proof: { type: 'photo-id', reference: 'Card' } }),
  ],
])('gives staff no more tries at the answers for %s', async (_, name, tries, clear) => {
  await world.onboard(name);
  for (let round = 0; round < 3; round++) {
    await inParallel(tries, () => challenge(name, WRONG));
    await clear(name);
  }
  expect(await failuresAt(name, 'security-answers')).toBe(10);
  expect(await challenge(name, QUESTIONS)).toBe(REJECTED);
  world.clock.advance(15 * MINUTE);
  expect(await challenge(name, QUESTIONS)).toMatch(/^20/);
});

it('lets a colleague lift the lock that wrong answers brought', async () => {
  await world.onboard('b');
  await inParallel(10, () => challenge('b', WRONG));
  expect([await lift('b'), await lift('b', colleague)]).toEqual(['403 forbidden', '204']);
  expect(await challenge('b', QUESTIONS)).toMatch(/^20/);
});

it('lets no one guess at a password without their key, and lift lock after lock', async () => {
  await world.onboard('c');
  const round = () => lockPassword('c').then(() => lift('c'));
  expect([await round(), await round(), await round()]).toEqual([
    '204',
    '403 forbidden',
    '403 forbidden',
  ]);
  expect(await failuresAt('c', 'password')).toBe(20);
  expect(await lift('c', colleague)).toBe('204');
  world.clock.advance(DAY);
  expect(await round()).toBe('204');
});

it('tests no answers for the removal of a second factor that the account lacks', async () => {
  await world.onboard('d');
  for (const answers of [QUESTIONS, WRONG])
    expect(await challenge('d', answers, 'second-factor-reset')).toBe('404 not-found');
  expect(await failuresAt('d', 'security-answers')).toBe(0);
});

it('tests no answers for a recovery within the minimum age', async () => {
  await world.onboard('e');
  const token = await world.recoveryToken('e');
  for (const answers of [QUESTIONS, WRONG])
    expect(outcome(await world.recover(token, 'short', answers))).toBe('409 minimum-age');
  expect(await failuresAt('e', 'security-answers')).toBe(0);
});

it('counts wrong answers for a recovery whose new password would be refused', async () => {
  await world.onboard('f');
  world.clock.advance(DAY);
  const token = await world.recoveryToken('f');
  for (let set = 0; set < 5; set++) await world.recover(token, 'short', WRONG);
  expect(outcome(await world.recover(token, 'short'))).toBe('410 link-gone');
});

it('leaves a log that passes the audit', async () => {
  await world.settle();
  expect(await breachesIn(world)).toEqual([]);
});
