import { join } from 'node:path';
import { DAY, HOUR } from '@passledger/domain';
import axe from 'axe-core';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, launchBrowser } from '../testing/browser';
import { ANSWERS, twice } from '../testing/browserless';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

const LOOKS = [
  { width: 1280, colorScheme: 'light', rules: undefined },
  // The other rules do not depend on size or colour.
  {
    width: 360,
    colorScheme: 'dark',
    rules: ['color-contrast', 'target-size', 'link-in-text-block'],
  },
] as const;

/** Set SCREENSHOTS to a folder to get a picture of each page. */
describeInBrowser('every page', () => {
  let world: World;
  let browser: Browser;
  let page: Page;
  let faults: string[];

  beforeAll(async () => {
    [world, browser] = await Promise.all([
      World.start({ PASSLEDGER_TIME_ZONE: 'Australia/Sydney' }),
      launchBrowser(),
    ]);
    await world.onboard('root');
    await world.must('PUT', '/v1/accounts/root/roles', { roles: ['admin'] });
    await world.onboard('u7001', { givenName: 'Amara', familyName: 'Okafor', supervisor: 'root' });
    world.clock.advance(HOUR);
    await world.reset('u7001');
    const requirements = { minLength: 16, maxAgeDays: 90 };
    await world.must('POST', '/v1/systems', {
      name: 'finance',
      owner: { kind: 'person', name: 'root' },
      requirements,
    });
    await world.must('PUT', '/v1/systems/finance/accounts/u7001', {});
    await world.must('POST', '/v1/groups', {
      name: 'telescope',
      justification: 'One login.',
      members: ['u7001'],
    });
    await world.amend({ lockMinutes: 20 });
  });
  afterAll(() => Promise.all([browser.close(), world.destroy()]));

  async function open(locale: string) {
    faults = [];
    page = await browser.newPage({ locale });
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (message) => /Content.Security/.test(message.text()) && faults.push(message.text()),
    );
    page.on(
      'request',
      (request) =>
        /^(data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
    );
  }

  async function inspect(name: string) {
    await page.evaluate(axe.source);
    for (const { width, colorScheme, rules } of LOOKS) {
      await page.setViewportSize({ width, height: 720 });
      await page.emulateMedia({ colorScheme });
      const options = JSON.stringify({ runOnly: rules, resultTypes: ['violations'] });
      const { violations } = await page.evaluate<axe.AxeResults>(`axe.run(${options})`);
      faults.push(
        ...violations.map(({ id, nodes }) => `${name}, ${colorScheme}: ${id} ${nodes[0].html}`),
      );
      const drawn = await page.evaluate<number>('document.documentElement.scrollWidth');
      if (drawn > width) faults.push(`${name} is ${drawn} px wide at ${width} px`);
      const folder = process.env.SCREENSHOTS;
      if (folder)
        await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true });
    }
  }

  async function visit(path: string, name: string, status = 200) {
    expect([path, (await page.goto(world.url + path))?.status()]).toEqual([path, status]);
    await inspect(name);
  }

  async function send(fields: Record<string, string> = {}) {
    for (const [name, value] of Object.entries(fields)) await page.fill(`[name="${name}"]`, value);
    await Promise.all([
      page.waitForEvent('load'),
      page.locator('main form button:not([type])').first().click(),
    ]);
  }

  it('of the API browser works under its Content-Security-Policy', async () => {
    await open('en');
    await page.goto(`${world.url}/docs`);
    await page.getByText('/health/live', { exact: true }).click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.getByRole('button', { name: 'Execute' }).click();
    const status = page.locator('.live-responses-table tbody .response-col_status');
    expect(await status.textContent()).toBe('200');
    expect(faults).toEqual([]);
  });

  it.each(['en', 'zh'])(
    'of the portal, in %s, passes axe-core and fits a phone',
    async (language) => {
      const accountName = `u8-${language}`;
      const named = (name: string) => `${language}-${name}`;
      await open(language);
      await world.register(accountName, { givenName: language === 'en' ? 'Amara' : '美玲' });
      await world.must('POST', `/v1/accounts/${accountName}/initial-password`, {});
      await world.must('PUT', `/v1/systems/finance/accounts/${accountName}`, {});
      await world.must('PUT', `/v1/groups/telescope/members/${accountName}`, {});

      await visit(`/claim/${await world.linkToken(accountName)}`, named('claim'));
      await send();
      await inspect(named('claimed'));
      const password = await page.innerText('#secret');
      await visit('/', named('sign-in'));
      await send({ accountName, password: 'wrong' });
      await inspect(named('sign-in-refused'));
      await send({ password });
      await inspect(named('policies'));
      await page.check('#acknowledged');
      await send();
      await inspect(named('questions'));
      await send(
        Object.fromEntries(
          QUESTIONS.flatMap((each, index) =>
            Object.entries(each).map(([part, text]) => [`questions.${index}.${part}`, text]),
          ),
        ),
      );
      await send(twice('qwerty'));
      await inspect(named('password-refused'));
      await send(twice(PASSWORD));
      await inspect(named('home'));
      await visit('/password', named('password'));
      await visit('/compromise', named('compromise'));
      await visit('/groups/telescope', named('group'));
      await send({ currentPassword: PASSWORD });
      await inspect(named('group-collected'));
      await visit('/sign-out', named('sign-out'));

      world.clock.advance(DAY);
      await visit('/forgot', named('forgot'));
      await send({ accountName });
      await inspect(named('forgot-sent'));
      const link = `/recover/${await world.linkToken(accountName, 'recover')}`;
      await visit(link, named('recover'));
      await send({ ...ANSWERS, ...twice(nthPassword(1)) });
      await visit(link, named('link-gone'), 410);
      expect(faults).toEqual([]);
    },
    180_000,
  );

  it('of the console passes axe-core and fits a phone', async () => {
    await open('en');
    await page.goto(`${world.url}/console`);
    await send({ accountName: 'root', password: PASSWORD });
    const paths = `dashboard accounts accounts/u7001 accounts/u7001/reset accounts/u7001/roles
      accounts/u7001/timeline?revision=3 resets incidents incidents/suspension incidents/compromise
      systems systems/_new systems/finance groups groups/_new groups/telescope
      clients clients/admin policy policy/amendment`;
    for (const path of paths.split(/\s+/))
      await visit(`/console/${path}`, `console-${path.replace(/\W+/g, '-')}`);
    await send({ minLength: '12' });
    await inspect('console-policy-preview');
    await visit('/console/clients/_new', 'console-clients-new');
    await page.check('#roles-verifier');
    await send({ name: 'Library', addressRanges: 'campus' });
    await inspect('console-clients-refused');
    await send({ addressRanges: '' });
    await inspect('console-clients-key');
    await visit('/console/accounts/nobody', 'console-not-found', 404);
    expect(faults).toEqual([]);
  }, 180_000);
});
