import { signedIn, Visitor } from '../testing/browserless';
import { nthPassword, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start({ PASSLEDGER_FAILURES_PER_MINUTE: '1000' })));
afterAll(() => world.destroy());

const password = nthPassword(1);

const replacePassword = async (accountName: string) =>
  world.choose(accountName, await world.reset(accountName), password);

async function guess(browser: Visitor, accountName: string) {
  for (let tries = 0; tries < 10; tries++)
    await browser.submit('/sign-in', { accountName, password: 'wrong' });
}

describe('browsers that signed in with an earlier password', () => {
  it('cannot lock the owner out of every system', async () => {
    await world.onboard('u1');
    const browsers = [];
    while (browsers.length < 10) browsers.push(await signedIn(world, 'u1'));
    await replacePassword('u1');
    for (const browser of browsers) await guess(browser, 'u1');

    expect(await world.verify('u1', password)).toBe('ok');
    expect((await world.account('u1')).locks).toMatchObject([{ source: 'browser:earlier' }]);
  });

  it('are not locked by strangers, and count alone again after a sign-in', async () => {
    const accountName = 'u2';
    await world.onboard(accountName);
    const [own, other] = [await signedIn(world, accountName), await signedIn(world, accountName)];
    const signIn = async () => (await own.submit('/sign-in', { accountName, password })).status;
    await replacePassword(accountName);

    await guess(new Visitor(world), accountName);
    expect(await signIn()).toBe(303);
    await own.submit('/sign-out', {});
    await guess(other, accountName);
    expect(await signIn()).toBe(303);
  });
});
