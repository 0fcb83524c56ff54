import { HOUR } from '@passledger/domain';
import type { Browser } from 'playwright-core';
import { describeInBrowser, launchBrowser } from '../testing/browser';
import { Inspector } from '../testing/inspector';
import { PASSWORD, World } from '../testing/world';

describeInBrowser('Reload and Back', () => {
  let world: World;
  let browser: Browser;
  beforeAll(async () => {
    [world, browser] = await Promise.all([World.start(), launchBrowser()]);
    await world.onboard('root');
    await world.must('PUT', '/v1/accounts/root/roles', { roles: ['admin'] });
  });
  afterAll(() => Promise.all([browser.close(), world.destroy()]));

  async function open(path: string, accountName: string, javaScriptEnabled = true) {
    const page = await browser.newPage({ javaScriptEnabled });
    const inspector = new Inspector(page);
    await page.goto(world.url + path);
    await inspector.send({ accountName, password: PASSWORD });
    return { page, inspector, text: () => page.innerText('main') };
  }

  it('keep the outcome of a report, and repeat nothing, without JavaScript', async () => {
    await world.onboard('u41');
    const { page, inspector, text } = await open('/console/incidents/compromise', 'root', false);
    await inspector.send({ accountNames: 'u41, nosuch', reason: 'Wave' });
    await page.reload();
    await page.goto(`${world.url}/console`);
    await page.goBack();
    expect(await text()).toContain('Reported: 1');
    const events = await world.events('u41');
    expect(events.filter(({ type }) => type === 'CompromiseReported')).toHaveLength(1);
  });

  it('show a key no second time, and lead from a refusal to its form', async () => {
    const { page, inspector, text } = await open('/console/clients/_new', 'root');
    await page.getByLabel('verifier', { exact: true }).check();
    await inspector.send({ name: 'Moodle', currentPassword: 'a guess' });
    await inspector.send({ currentPassword: PASSWORD });
    expect(await page.locator('#secret').count()).toBe(1);
    await page.goBack();
    expect(await page.innerText('h1')).toBe('Create an API client');
    await page.goForward();
    expect(await text()).toContain('This was shown once');
    await page.reload();
    await inspector.inspect('key-again');
    expect((await world.must('GET', '/v1/clients')).items).toHaveLength(2);
    expect(inspector.faults).toEqual([]);
  }, 60_000);

  it('lead to pages that pass axe-core', async () => {
    await world.onboard('u43');
    const { page, inspector } = await open('/console/incidents/compromise', 'root');
    await inspector.send({
      accountNames: 'nosuch, root Jo Vale <u43@example.edu>',
      reason: 'Wave',
    });
    await inspector.inspect('report-outcome');
    await page.goto(`${world.url}/unsent`);
    await inspector.inspect('unsent-lost');
    expect(inspector.faults).toEqual([]);
  }, 60_000);

  it('keep a preview, whose edited values are previewed again', async () => {
    const { page, inspector, text } = await open('/console/policy/amendment', 'root');
    await inspector.send({ lockMinutes: '20' });
    await page.reload();
    await inspector.send({ lockMinutes: '45', currentPassword: PASSWORD }, '[name=adopt]');
    expect(await text()).toContain('edited after the preview');
    await inspector.inspect('policy-edited');
    await inspector.send({ currentPassword: PASSWORD }, '[name=adopt]');
    expect((await world.must('GET', '/v1/policy')).policy.lockMinutes).toBe(45);
    expect(inspector.faults).toEqual([]);
  }, 60_000);

  it('keep a report that came after its session had ended', async () => {
    await world.onboard('mei');
    const { page, inspector } = await open('/compromise', 'mei');
    world.clock.advance(HOUR);
    await inspector.send({ reason: '我点击了钓鱼链接' });
    await inspector.inspect('unsent-sign-in');
    await Promise.all([page.waitForEvent('load'), page.click('[hreflang=zh-Hans]')]);
    await inspector.send({ accountName: 'mei', password: PASSWORD });
    await page.reload();
    expect(await page.inputValue('#reason')).toBe('我点击了钓鱼链接');
    await inspector.inspect('unsent-restored');
    expect(inspector.faults).toEqual([]);
  }, 60_000);
});
