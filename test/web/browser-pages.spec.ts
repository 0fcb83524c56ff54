import { DAY } from '@passledger/domain';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, launchBrowser } from '../testing/browser';
import { ANSWERS, twice } from '../testing/browserless';
import { Inspector } from '../testing/inspector';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

/** Set SCREENSHOTS to a folder to get a picture of each page. */
describeInBrowser('every page', () => {
  let world: World;
  let browser: Browser;
  let page: Page;
  let inspector: Inspector;

  beforeAll(async () => {
    [world, browser] = await Promise.all([
      World.start({ PASSLEDGER_TIME_ZONE: 'Australia/Sydney' }),
      launchBrowser(),
    ]);
    await world.onboard('root');

    const requirements = { minLength: 16, maxAgeDays: 90 };
    await world.must('POST', '/v1/systems', {
      name: 'finance',
      owner: { kind: 'person', name: 'root' },
      requirements,
    });

    await world.must('POST', '/v1/groups', {
      name: 'telescope',
      justification: 'One login.',
      members: ['root'],
    });
  });
  afterAll(() => Promise.all([browser.close(), world.destroy()]));

  async function open(locale: string) {
    page = await browser.newPage({ locale });
    inspector = new Inspector(page);
  }

  const inspect = (name: string) => inspector.inspect(name);
  const send = (fields?: Record<string, string>) => inspector.send(fields);

  async function visit(path: string, name: string, status = 200) {
    expect([path, (await page.goto(world.url + path))?.status()]).toEqual([path, status]);
    await inspect(name);
  }

  it('of the API browser works under its Content-Security-Policy', async () => {
    await open('en');
    await page.goto(`${world.url}/docs`);
    await page.getByText('/health/live', { exact: true }).click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    await page.getByRole('button', { name: 'Execute' }).click();
    const status = page.locator('.live-responses-table tbody .response-col_status');
    expect(await status.textContent()).toBe('200');
    expect(inspector.faults).toEqual([]);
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
      await visit('/', named('home'));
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
      expect(inspector.faults).toEqual([]);
    },
    180_000,
  );
});
