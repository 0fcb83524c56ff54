import { DAY } from '@passledger/domain';
import type { Browser, Page } from 'playwright-core';
import {
  describeInBrowser,
  launchBrowser,
  press,
  signIn,
  tabTo,
  typeInto,
} from '../testing/browser';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

describeInBrowser('the flows, by keyboard alone', () => {
  let world: World;
  let browser: Browser;
  beforeAll(async () => ([world, browser] = await Promise.all([World.start(), launchBrowser()])));
  afterAll(() => Promise.all([browser.close(), world.destroy()]));

  const heading = (page: Page) => page.locator('h1').textContent();
  const newPassword = (password: string) => ({
    'New password': password,
    'Repeat the new password': password,
  });
  const answers = Object.fromEntries(QUESTIONS.map(({ question, answer }) => [question, answer]));

  const signInAt = (page: Page, accountName: string, password: string, path = '/') =>
    signIn(page, world.url + path, accountName, password);

  async function collect(page: Page, accountName: string) {
    await page.goto(`${world.url}/claim/${await world.linkToken(accountName)}`);
    await press(page, 'Show my password');
    return page.locator('#secret').innerText();
  }

  describe.each([
    ['on', true],
    ['off', false],
  ])('with JavaScript %s', (setting, javaScriptEnabled) => {
    const newPage = () => browser.newPage({ javaScriptEnabled });

    it('takes a new account from its link to a password of its own, and changes it', async () => {
      const name = `new-${setting}`;
      await world.register(name, { givenName: 'Mei' });
      await world.must('POST', `/v1/accounts/${name}/initial-password`, {});
      const page = await newPage();
      await signInAt(page, name, await collect(page, name));

      await tabTo(page, 'I have read these policies and will follow them');
      await page.keyboard.press('Space');
      await press(page, 'Continue');
      for (const [index, { question, answer }] of QUESTIONS.entries()) {
        await typeInto(page, {
          [`Question ${index + 1}`]: question,
          [`Answer ${index + 1}`]: answer,
        });
      }
      await press(page, 'Continue');
      await typeInto(page, newPassword('qwertyuiop'));
      await press(page, 'Set the password');
      expect(await page.locator('#refusal:focus').innerText()).toContain('follows the keyboard');
      await typeInto(page, newPassword(PASSWORD));
      await press(page, 'Set the password');
      expect(await heading(page)).toBe('Add a recovery address');
      await press(page, 'Skip for now');
      expect(await heading(page)).toBe('Hello, Mei');
      await press(page, 'Sign out');

      world.clock.advance(DAY);
      await signInAt(page, name, PASSWORD, '/password');
      await typeInto(page, {
        'Current password': PASSWORD,
        ...newPassword(' Grüne 树林 & Kettle+41 '),
      });
      await press(page, 'Set the password');
      expect(await world.verify(name, ' Grüne 树林 & Kettle+41 ')).toBe('ok');
    }, 120_000);

    it('recovers a forgotten password', async () => {
      const name = `forgot-${setting}`;
      await world.onboard(name);
      world.clock.advance(DAY);
      const page = await newPage();
      await page.goto(world.url);
      await press(page, 'Forgotten your password?');
      await typeInto(page, { 'Account name or mail address': `${name}@example.edu` });
      await press(page, 'Mail me a link');
      await page.goto(`${world.url}/recover/${await world.linkToken(name, 'recover')}`);
      await typeInto(page, { ...answers, ...newPassword(nthPassword(1)) });
      await press(page, 'Set the password');
      expect(await heading(page)).toBe('Sign in');
      expect(await world.verify(name, nthPassword(1))).toBe('ok');
    });

    it('lets the help desk reset an account, whose owner then chooses a password', async () => {
      const [operator, name] = [`desk-${setting}`, `locked-out-${setting}`];
      await world.onboard(name);
      await world.onboard(operator);
      await world.must('PUT', `/v1/accounts/${operator}/roles`, { roles: ['helpdesk'] });
      const desk = await newPage();
      await signInAt(desk, operator, PASSWORD, '/console/accounts');
      await typeInto(desk, { 'Account name starts with': 'LOCKED-' });
      await press(desk, 'Find');
      await press(desk, name);
      await press(desk, 'Reset the password');
      await typeInto(desk, answers);
      await press(desk, 'Check the answers and reset');
      expect(await desk.getByRole('status').innerText()).toContain('The password is reset');

      const page = await newPage();
      await signInAt(page, name, await collect(page, name));
      await page.goBack();
      await page.goto(`${world.url}/sign-in`);
      await typeInto(page, newPassword(nthPassword(2)));
      await press(page, 'Set the password');
      expect(await world.verify(name, nthPassword(2))).toBe('ok');
    }, 120_000);
  });

  it('ticks off the rules while a password is typed, and reveals it on request', async () => {
    await world.onboard('typist', { familyName: 'Okafor' });
    const page = await browser.newPage();
    await signInAt(page, 'typist', PASSWORD, '/password');
    const field = page.getByLabel('New password', { exact: true });
    const unmet = () =>
      page
        .locator('[data-state=unmet]')
        .evaluateAll((items) => items.map((item) => item.dataset.rule));

    await field.fill('Okafor-1');
    await page.locator('[data-rule=personal-name][data-state=unmet]').waitFor();
    const checked = await world.must('POST', '/v1/password-checks', {
      accountName: 'typist',
      password: 'Okafor-1',
    });
    expect(await unmet()).toEqual(checked.violations.map(({ code }: any) => code));

    await field.fill(nthPassword(3));
    await page.getByText('The password meets the rules.').waitFor({ state: 'attached' });
    expect(await unmet()).toEqual([]);

    await tabTo(page, 'Show New password');
    await page.keyboard.press('Space');
    expect(await field.getAttribute('type')).toBe('text');
    // A spelling checker may send what it sees to its maker.
    expect(await field.getAttribute('spellcheck')).toBe('false');
  });

  it("never ticks off a rule about the owner's names or facts before the answers", async () => {
    await world.onboard('guarded', { familyName: 'Okafor' });
    const page = await browser.newPage();
    await page.goto(`${world.url}/recover/${await world.recoveryToken('guarded')}`);
    const field = page.getByLabel('New password', { exact: true });
    await field.fill('Kettle-Okafor-river-41');
    await page.getByText('So far so good').waitFor({ state: 'attached' });
    const unknown = page.locator('[data-state=unknown]');
    expect(await unknown.evaluateAll((items) => items.map((item) => item.dataset.rule))).toEqual([
      'personal-name',
      'well-known',
      'reused',
    ]);
    await field.fill('Password123!');
    await page.locator('[data-rule=well-known][data-state=unmet]').waitFor();
  });

  it('sends a form once when its button is clicked twice', async () => {
    await world.register('eager');
    await world.must('POST', '/v1/accounts/eager/initial-password', {});
    const page = await browser.newPage();
    await page.goto(`${world.url}/claim/${await world.linkToken('eager')}`);
    const refused = await page
      .locator('form')
      .evaluate((form) =>
        [1, 2].map(() => !form.dispatchEvent(new Event('submit', { cancelable: true }))),
      );
    expect(refused).toEqual([false, true]);
  });
});
