import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DAY } from '@passledger/domain';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, launchBrowser, press, signIn, typeInto } from '../testing/browser';
import { nextCode } from '../testing/browserless';
import { Inspector } from '../testing/inspector';
import { PASSWORD, World } from '../testing/world';

const currentPassword = PASSWORD;
const LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 40">
  <circle cx="20" cy="20" r="18" style="fill: #7a1f3d"/><path d="M34 38 47 4l13 34z"/>
  <script>document.documentElement.id = 'ran'</script>
</svg>`;

/** Plugs in Chromium's virtual authenticator: by default a USB key with no PIN. */
async function plugIn(page: Page, options = {}) {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('WebAuthn.enable');
  const key = await devTools.send('WebAuthn.addVirtualAuthenticator', {
    options: { protocol: 'ctap2', transport: 'usb', hasUserVerification: false, ...options },
  });
  const credential = async () =>
    (await devTools.send('WebAuthn.getCredentials', key)).credentials[0];
  return {
    credential,
    unplug: () => devTools.send('WebAuthn.removeVirtualAuthenticator', key),
    async alter(changes: object) {
      const altered = { ...(await credential()), rpId: 'localhost', ...changes };
      await devTools.send('WebAuthn.clearCredentials', key);
      await devTools.send('WebAuthn.addCredential', { ...key, credential: altered });
    },
  };
}

describeInBrowser("the owner's pages", () => {
  let world: World;
  let browser: Browser;
  let site: string;
  beforeAll(async () => {
    [world, browser] = await Promise.all([World.start(), launchBrowser()]);
    world.env.PASSLEDGER_LOGO_FILE = join(world.dataDir, 'logo.svg');
    world.env.PASSLEDGER_COLOUR = 'ffd200';
    writeFileSync(world.env.PASSLEDGER_LOGO_FILE, LOGO);
    await world.restart();
    await world.amend({ organisationName: 'Quokka College', helpContact: 'Room 4, or dial 5550' });
    site = world.url.replace('127.0.0.1', 'localhost');
  });
  afterAll(() => Promise.all([browser.close(), world.destroy()]));

  const heading = (page: Page) => page.locator('h1').textContent();

  async function signedInAt(path: string, accountName: string, options = {}) {
    await world.onboard(accountName);
    const page = await browser.newPage(options);
    await signIn(page, site + path, accountName, PASSWORD);
    return page;
  }

  async function beginPasskey(page: Page, name: string, proceed = 'Continue') {
    await page.goto(`${site}/second-factor/passkey`);
    await page.fill('#currentPassword', PASSWORD);
    await press(page, proceed);
    await page.fill('#passkeyName', name);
  }

  async function signInWithPasskey(page: Page, accountName: string) {
    await page.context().clearCookies();
    await page.goto(site);
    await page.fill('#accountName', accountName);
    await page.fill('#password', PASSWORD);
    await page.keyboard.press('Enter');
    await press(page, 'Use a passkey');
    return heading(page);
  }

  it('show a logo, whose script does not run even when it is opened by itself', async () => {
    const page = await browser.newPage();
    await page.goto(`${site}/assets/logo`);
    expect(await page.evaluate('document.documentElement.outerHTML')).toMatch(/^<svg(?![^>]* id=)/);
  });

  it('enrol an app and sign in with it, by keyboard and without JavaScript', async () => {
    const page = await signedInAt('/second-factor', 'plain', { javaScriptEnabled: false });
    await press(page, 'Set up an authenticator app');
    await typeInto(page, { 'Current password': PASSWORD });
    await press(page, 'Continue');
    const secret = await page.innerText('#secret');
    await typeInto(page, { 'Six-digit code': nextCode(world, secret) });
    await press(page, 'Confirm the app');
    await press(page, 'I have saved them');
    await press(page, 'Sign out');
    await signIn(page, site, 'plain', PASSWORD);
    await typeInto(page, { Code: nextCode(world, secret) });
    await press(page, 'Sign in');
    expect(await heading(page)).toBe('Hello, plain');
  }, 120_000);

  it('add, use and remove keys that have no PIN, each under its name', async () => {
    const page = await signedInAt('/', 'keyring');
    const first = await plugIn(page);
    await beginPasskey(page, '<Blue> key');
    await press(page, 'Create the passkey');
    expect((await page.innerText('#secret')).split('\n')).toHaveLength(10);
    expect(await signInWithPasskey(page, 'keyring')).toBe('Hello, keyring');

    await beginPasskey(page, 'Spare', 'Use a passkey');
    await page.keyboard.press('Enter');
    await page.getByText('already holds one of your passkeys').waitFor();
    await first.unplug();
    await plugIn(page, { protocol: 'u2f' });
    await press(page, 'Create the passkey');
    await press(page, 'Remove <Blue> key');
    await typeInto(page, { 'Current password': PASSWORD });
    await press(page, 'Use a passkey');
    const { factors } = await world.must('GET', '/v1/accounts/keyring/second-factors');
    expect(factors).toMatchObject([{ kind: 'passkey', name: 'Spare' }]);
  }, 120_000);

  it('refuse a key whose counter goes back', async () => {
    const page = await signedInAt('/', 'cloned');
    const key = await plugIn(page);
    await beginPasskey(page, 'Key');
    await press(page, 'Create the passkey');

    expect(await signInWithPasskey(page, 'cloned')).toBe('Hello, cloned');
    await key.alter({ signCount: 0 });
    expect(await signInWithPasskey(page, 'cloned')).toBe('Confirm that it is you');
  }, 120_000);

  it('take a synced passkey, whose counter stays at 0 and whose backup flag changes', async () => {
    const page = await signedInAt('/', 'synced');
    const key = await plugIn(page, { transport: 'internal', defaultBackupEligibility: true });
    await beginPasskey(page, 'Phone');
    await press(page, 'Create the passkey');
    // The virtual authenticator counts its own creation, which a synced passkey does not.
    const [{ id }] = (await world.must('GET', '/v1/accounts/synced/second-factors')).factors;
    await world.ledger.secrets.revise('passkey', 'account-synced', id, (entry) => ({
      ...entry,
      counter: 0,
    }));

    const answers: string[] = [];
    page.on('request', (request) =>
      answers.push(...new URLSearchParams(request.postData() ?? '').getAll('credential')),
    );
    for (const [backupEligibility, backupState] of [
      [true, false],
      [true, true],
      [false, false],
    ]) {
      // It adds one before it signs.
      await key.alter({ signCount: -1, backupEligibility, backupState });
      expect(await signInWithPasskey(page, 'synced')).toBe('Hello, synced');
    }
    // The flags (1: present, 8: can be backed up, 16: is backed up), then the counter.
    const signed = answers.map((answer) =>
      Buffer.from(JSON.parse(answer).response.authenticatorData, 'base64url').toString('hex', 32),
    );
    expect(signed).toEqual(['0900000000', '1900000000', '0100000000']);

    // With no counter, only the challenge stops an answer from being sent again.
    await page.context().clearCookies();
    await signIn(page, site, 'synced', PASSWORD);
    const formToken = await page.locator('[name=formToken]').inputValue();
    await page.request.post(`${site}/sign-in/challenge`, { form: { formToken } });
    const form = { formToken, credential: answers[2] };
    expect((await page.request.post(page.url(), { form })).status()).toBe(401);
  }, 120_000);

  it.each(['en', 'zh'])(
    'pass axe-core and fit a phone, in %s',
    async (locale) => {
      const accountName = `seen-${locale}`;
      await world.onboard(accountName);
      const inspector = new Inspector(await browser.newPage({ locale }));
      const { page } = inspector;
      const inspect = (name: string) => inspector.inspect(`${locale}-${name}`);
      const visit = async (path: string, name: string) => {
        await page.goto(site + path);
        await inspect(name);
      };
      await plugIn(page);
      await page.goto(site);
      await inspector.send({ accountName, password: PASSWORD });

      await visit('/welcome', 'welcome');
      await inspector.send({ address: `${accountName}@home.example` });
      const [{ text }] = await world.mails(`${accountName}@home.example`);
      await visit(/\/confirm-address\/\S+/.exec(text)![0], 'confirm-address');
      await inspector.send();
      await inspect('recovery-address');
      await world.verify(accountName, 'guess', 'library');
      await visit('/sessions', 'sessions');

      world.clock.advance(DAY);
      await world.amend({ staffSecondFactor: true });
      await world.must('PUT', `/v1/accounts/${accountName}/roles`, { roles: ['helpdesk'] });
      await page.goto(`${site}/console`);
      await inspector.send({ accountName, password: PASSWORD });
      await inspect('roles-inactive');
      for (let failures = 0; failures < 10; failures++) await world.signIn(accountName, 'guess');
      await visit('/', 'home-warned');
      await page.goto(`${site}/second-factor/authenticator`);
      await inspector.send({ currentPassword });
      await inspect('authenticator');
      const secret = await page.innerText('#secret');
      await inspector.send({ code: nextCode(world, secret) });
      await inspect('recovery-codes');
      await page.goto(`${site}/second-factor/passkey`);
      await inspector.send({ currentPassword, code: nextCode(world, secret) });
      await inspect('passkey');
      await inspector.send({ passkeyName: 'Work laptop' });
      await inspect('second-factor');
      await inspector.send({}, '.with-action a');
      await inspect('removal');

      await page.goto(`${site}/compromise`);
      await inspector.send({ reason: 'I typed it into a fake page.' });
      await inspect('reported');
      world.clock.advance(DAY);
      await page.goto(site);
      await inspector.send({ accountName, password: PASSWORD });
      await inspector.send({ code: 'wrong' });
      await inspect('second-step');
      expect(inspector.faults).toEqual([]);
    },
    240_000,
  );
});
