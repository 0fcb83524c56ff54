import { DAY } from '@passledger/domain';
import { breachesIn } from '../testing/breaches';
import { ANSWERS, enrolApp, nextCode, signedIn, twice, Visitor } from '../testing/browserless';
import { nthPassword, PASSWORD, World } from '../testing/world';

let world: World;
let accountName: string;
let accounts = 0;
beforeAll(async () => (world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '1000' })));
beforeEach(async () => {
  await world.onboard((accountName = `u${++accounts}`));
  world.clock.advance(DAY);
});
afterAll(() => world.destroy());

const NEW = nthPassword(1);
const SECOND_STEP = '/sign-in/second-factor';

async function signsIn(browser: Visitor, password = PASSWORD, code?: string) {
  browser.cookies.delete('passledger_session');
  const first = await browser.submit('/sign-in', { accountName, password });
  const last = code === undefined ? first : await browser.submit(SECOND_STEP, { code });
  return last.location === '/';
}

async function guess(browser: Visitor, password = 'wrong', code?: string) {
  for (let tries = 0; tries < 10; tries++) await signsIn(browser, password, code);
}

const report = (browser: Visitor) => browser.submit('/compromise', { reason: 'Phished' });
const change = (browser: Visitor) =>
  browser.submit('/password', { currentPassword: PASSWORD, ...twice(NEW) });
const recover = async (browser: Visitor) =>
  browser.submit(`/recover/${await world.recoveryToken(accountName)}`, {
    ...ANSWERS,
    ...twice(NEW),
  });

describe.each<[string, (browser: Visitor) => Promise<unknown>, string]>([
  ['a change of password', change, NEW],
  ['a recovery', recover, NEW],
  ['a recovery without being known', (browser) => (browser.cookies.clear(), recover(browser)), NEW],
  ['a compromise report', report, PASSWORD],
  [
    'a report and the change that it demands',
    async (browser) => (await report(browser), await signsIn(browser), change(browser)),
    NEW,
  ],
  [
    'a change after an assisted reset',
    async (browser) => (await signsIn(browser, await world.reset(accountName)), change(browser)),
    NEW,
  ],
  [
    'a report of its own account in the console',
    async (browser) => {
      await world.must('PUT', `/v1/accounts/${accountName}/roles`, { roles: ['security'] });
      await signsIn(browser);
      const fields = { accountNames: accountName, reason: 'Phished' };
      await browser.submit('/console/incidents/compromise', fields);
      expect((await world.account(accountName)).password.state).toBe('change-required');
    },
    PASSWORD,
  ],
  ['the end of other sessions', (browser) => browser.submit('/sessions'), PASSWORD],
])('the browser that made %s', (_, act, password) => {
  it.each(['before', 'after'])('is not locked out by guesses of others %s it', async (when) => {
    const [own, other] = [await signedIn(world, accountName), await signedIn(world, accountName)];
    if (when === 'after') await act(own);
    await guess(other);
    await guess(new Visitor(world));
    if (when === 'before') await act(own);
    else expect(await signsIn(other, password)).toBe(false);
    expect(await signsIn(own, password)).toBe(true);
  });

  it('is still locked out by ten guesses of its own', async () => {
    const own = await signedIn(world, accountName);
    await act(own);
    await guess(own);
    expect(await signsIn(own, password)).toBe(false);
  });
});

describe('a lock on codes that a thief of the password caused', () => {
  it.each<[string, (browser: Visitor) => Promise<unknown>, string]>([
    ['adds a factor', () => Promise.resolve(), PASSWORD],
    ['reports a compromise', report, PASSWORD],
    ['recovers the password', recover, NEW],
    ['changes the password', change, NEW],
  ])('binds the thief, and not the browser that %s', async (_, act, password) => {
    const [own, thief] = [await signedIn(world, accountName), new Visitor(world)];
    const { secret } = await enrolApp(world, own);
    await guess(thief, PASSWORD, 'abcdef');
    await act(own);
    expect(await signsIn(thief, password, nextCode(world, secret))).toBe(false);
    expect(await signsIn(own, password, nextCode(world, secret))).toBe(true);
  });
});

describe('a report', () => {
  it('frees its browser alone from a lock on every source', async () => {
    const browsers = [];
    while (browsers.length < 10) browsers.push(await signedIn(world, accountName));
    const own = await signedIn(world, accountName);
    for (const thief of browsers) await guess(thief);
    expect((await world.account(accountName)).locks).toMatchObject([{ source: null }]);

    await report(own);
    expect([await signsIn(browsers[0]), await world.verify(accountName)]).toEqual([
      false,
      'locked',
    ]);
    expect(await signsIn(own)).toBe(true);
    await guess(own);
    expect(await signsIn(own)).toBe(false);
  });

  it.each([
    ['its owner', '/v1/portal/compromise-reports', true],
    ['security', '/v1/accounts/NAME/compromise-reports', false],
  ])('through the API by %s decides whether strangers stay locked', async (_, path, frees) => {
    const options = frees ? { key: await world.session(accountName) } : {};
    await guess(new Visitor(world));
    await world.must('POST', path.replace('NAME', accountName), { reason: 'Phished' }, options);

    const { items } = await world.must('GET', '/v1/accounts?locked=true');
    expect(items.some((item: any) => item.accountName === accountName)).toBe(!frees);
    expect((await world.signIn(accountName)).status).toBe(frees ? 201 : 401);
    await guess(new Visitor(world));
    expect((await world.signIn(accountName)).status).toBe(401);
  });
});

it('leaves a log with no breach', async () => {
  expect(await breachesIn(world)).toEqual([]);
});
