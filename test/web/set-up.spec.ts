import { mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HOUR } from '@passledger/domain';
import { addCommands } from '../../apps/cli/src/program';
import { describeInBrowser, launchBrowser } from '../testing/browser';
import { secretOn, Visitor } from '../testing/browserless';
import { Passledger } from '../testing/executable';
import { Inspector } from '../testing/inspector';
import { runCommand } from '../testing/run-command';
import { PASSWORD, World } from '../testing/world';

const FORM = {
  organisationName: 'Riverbend Polytechnic',
  preset: 'nist',
  helpContact: 'Ring 5555',
  accountName: 'Ada',
  email: 'ada@example.edu',
};

describe('the set-up link', () => {
  let world: World;
  const link = () => new URL(world.service.setUpLink!).pathname;
  beforeEach(async () => {
    world = await World.start();
  });
  afterEach(() => world.destroy());

  it('is marked as English, also to a Chinese browser', async () => {
    const { html } = await new Visitor(world, { 'accept-language': 'zh-CN' }).get(link());
    expect(html).toContain('<html lang="en">');
  });

  it('names the organisation and makes the first administrator, in a log that passes the audit', async () => {
    const visitor = new Visitor(world);
    expect((await visitor.get('/sign-in')).text).not.toMatch(/Australian|ANU/);
    const { location } = await visitor.submit(link(), FORM);
    const password = secretOn(await visitor.submit(location!));
    const key = await world.choose('ada', password, PASSWORD);

    expect((await world.must('GET', '/v1/policy', undefined, { key })).policy).toMatchObject({
      organisationName: 'Riverbend Polytechnic',
      helpContact: 'Ring 5555',
      minLength: 15,
      staffSecondFactor: false,
    });
    expect((await world.account('ada')).roles).toEqual(['admin']);
    expect((await world.mails()).at(-1)!.text).toContain('Riverbend Polytechnic\nRing 5555');
    expect(world.logs.join()).not.toContain(link().split('/').at(-1));

    const file = join(world.dataDir, 'log.jsonl');
    await runCommand(world, addCommands, ['audit', 'export', '--out', file]);
    expect((await runCommand(world, addCommands, ['audit', 'check', file])).status).toBe(0);
  });

  it('is not spent by a refused form, and never hands over an account that exists', async () => {
    await world.register('taken');
    const visitor = new Visitor(world);
    expect((await visitor.submit(link(), { ...FORM, email: 'none' })).status).toBe(400);
    expect((await visitor.submit(link(), { ...FORM, accountName: 'taken' })).status).toBe(409);
    expect((await world.must('GET', '/v1/policy')).version).toBe(1);
    expect((await visitor.submit(link(), FORM)).status).toBe(303);
  });

  it('works once, also in a race with the link of another start', async () => {
    const links = [link()];
    await world.restart();
    links.push(link(), link());
    const answers = await Promise.all(
      links.map((path, index) =>
        new Visitor(world).submit(path, { ...FORM, accountName: `a${index}` }),
      ),
    );
    expect(answers.filter(({ status }) => status === 303)).toHaveLength(1);
    expect((await world.must('GET', '/v1/accounts')).items).toHaveLength(1);
    await world.restart();
    expect(world.service.setUpLink).toBeUndefined();
  });

  it('ends after an hour, and when a person becomes administrator some other way', async () => {
    const status = async (path: string) => (await new Visitor(world).get(path)).status;
    expect([await status(link()), await status(`${link()}x`)]).toEqual([200, 410]);
    world.clock.advance(HOUR);
    expect(await status(link())).toBe(410);
    await world.restart();
    await world.staff('root', 'admin');
    expect(await status(link())).toBe(410);
  });
});

describeInBrowser('a new administrator', () => {
  it('goes from the set-up link to the console', async () => {
    const [world, browser] = await Promise.all([World.start(), launchBrowser()]);
    try {
      const page = await browser.newPage();
      const inspector = new Inspector(page);
      await page.goto(world.service.setUpLink!);
      await inspector.inspect('set-up');
      const { preset, ...fields } = FORM;
      await page.selectOption('[name="preset"]', preset);
      await inspector.send(fields);
      await inspector.send();
      const password = await page.locator('#secret').innerText();
      await page.goto(`${world.url}/sign-in`);
      await inspector.send({ accountName: 'ada', password });
      await page.check('[name="acknowledged"]');
      await inspector.send();
      await inspector.send({ newPassword: PASSWORD, confirmation: PASSWORD });
      expect(await page.title()).toBe('Dashboard · Riverbend Polytechnic');

      await page.goto(world.service.setUpLink!);
      await inspector.inspect('set-up-gone');
      expect(inspector.faults).toEqual([]);
    } finally {
      await Promise.all([browser.close(), world.destroy()]);
    }
  }, 240_000);
});

it('keeps the link in a private file when standard error is no terminal', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'passledger-'));
  const service = new Passledger(['serve'], {
    env: { PASSLEDGER_DATA_DIR: folder, PASSLEDGER_PORT: '0' },
  });
  await service.listening();
  const file = join(folder, 'setup.link');
  const link = readFileSync(file, 'utf8').trim();
  expect((await fetch(link)).status).toBe(200);
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600);
  const { stdout, stderr } = await service.signal('SIGTERM');
  expect(stderr).toContain(file);
  expect(stdout + stderr).not.toContain(link.split('/').at(-1));
  rmSync(folder, { recursive: true });
});
