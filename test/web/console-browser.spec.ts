import { createReadStream, readFileSync } from 'node:fs';
import { parsePublicKey, verifyExport } from '@passledger/audit';
import type { Browser, Page } from 'playwright-core';
import { describeInBrowser, launchBrowser, press, signIn, typeInto } from '../testing/browser';
import { enrolApp, signedIn } from '../testing/browserless';
import { staffWorld } from '../testing/console';
import { Inspector } from '../testing/inspector';
import { PASSWORD, type World } from '../testing/world';

describeInBrowser('the console', () => {
  let world: World;
  let browser: Browser;
  let page: Page;
  let inspector: Inspector;

  beforeAll(async () => {
    [world, browser] = await Promise.all([
      staffWorld('admin', 'provisioner', 'helpdesk', 'security', 'auditor'),
      launchBrowser(),
    ]);
    await world.onboard('u7001', { givenName: 'Amara', familyName: 'Okafor', supervisor: 'admin' });
    await enrolApp(world, await signedIn(world, 'u7001'));
    await world.must('POST', '/v1/systems', {
      name: 'finance',
      owner: { kind: 'person', name: 'admin' },
      requirements: { minLength: 16 },
    });
    await world.must('PUT', '/v1/systems/finance/accounts/u7001', {});
    await world.must('POST', '/v1/groups', {
      name: 'telescope',
      justification: 'One login.',
      members: ['u7001'],
    });
    const key = await world.keyFor('Wi-Fi', 'verifier');
    const stale = { accountName: 'u7001', password: 'stale', system: 'eduroam' };
    for (let tries = 0; tries < 10; tries++)
      await world.must('POST', '/v1/verifications', stale, { key });
    await world.settle();
  });
  afterAll(() => Promise.all([browser.close(), world.destroy()]));
  afterEach(() => page.close());

  function journey(role: string, does: string, steps: () => Promise<void>) {
    it(`lets ${role} ${does}`, async () => {
      page = await browser.newPage();
      inspector = new Inspector(page);
      await signIn(page, `${world.url}/console`, role, PASSWORD);
      await steps();
      expect(inspector.faults).toEqual([]);
    }, 240_000);
  }

  const inspect = (name: string) => inspector.inspect(`console-${name}`);
  const notice = () => page.getByRole('status').innerText();

  /** Follows links and presses buttons, one after another. */
  async function go(...names: string[]) {
    for (const name of names) {
      const control = page
        .getByRole('link', { name, exact: true })
        .or(page.getByRole('button', { name, exact: true }));
      await Promise.all([page.waitForEvent('load'), control.first().click()]);
    }
  }

  async function fill(fields: Record<string, string>) {
    for (const [label, text] of Object.entries(fields))
      await page.getByLabel(label, { exact: true }).fill(text);
  }

  async function visit(paths: string) {
    for (const path of paths.split(/\s+/)) {
      expect([path, (await page.goto(`${world.url}/console/${path}`))?.status()]).toEqual([
        path,
        200,
      ]);
      await inspect(path.replace(/\W+/g, '-'));
    }
  }

  journey('provisioner', 'register and edit an account, by keyboard', async () => {
    await press(page, 'Register an account');
    await typeInto(page, { 'Account name': 'u7002', 'Mail address': 'mei@example.edu' });
    await inspect('register');
    await press(page, 'Register the account');
    await inspect('registered');
    await press(page, 'Edit');
    await typeInto(page, { 'Recovery address': 'mei@example.org' });
    await page.getByText('Public facts and POSIX').click();
    await inspect('edit');
    await press(page, 'Save the changes');
    await press(page, 'Issue another initial password');
    expect(await world.mails('mei@example.org')).toContainEqual(
      expect.objectContaining({ text: expect.stringContaining('/claim/') }),
    );
  });

  journey('helpdesk', 'find, unlock and help a caller', async () => {
    await go('Accounts');
    await fill({ 'Name or mail address': 'okafor' });
    await go('Find');
    await inspect('search');
    await go('u7001');
    await inspect('account');
    await go('Unlock', 'Remove the second factors');
    await inspect('second-factor-reset');
    await fill({ 'What did you sight?': 'Passport' });
    await go('Remove on photo ID', 'Reset the password');
    await inspect('reset');
    await fill({ 'What did you sight?': 'Passport' });
    await go('Reset on photo ID');
    await world.settle();
    await go('Mail', 'Send again (Link to an issued password)');
    await inspect('account-mail');
    expect(await notice()).toContain('sent again');
    expect(await world.account('u7001')).toMatchObject({
      locked: false,
      secondFactors: [],
      password: { state: 'temporary' },
    });
  });

  journey('security', 'report, trace and suspend', async () => {
    await go('Incidents');
    await inspect('incidents');
    await go('Report a compromise');
    await fill({
      'Account names or mail addresses': 'u7001@example.edu\nnot a name',
      Reason: 'Phished',
    });
    await inspect('compromise');
    await go('Report a compromise');
    await inspect('compromise-outcome');
    await page.getByRole('link', { name: 'Where it was used' }).click();
    await page.getByRole('link', { name: 'Every row' }).waitFor();
    await inspect('password-uses');
    await go('Every row');
    await inspect('access');
    await go('u7001', 'Suspend');
    await fill({ 'Systems (optional)': 'finanse', Reason: 'Case 12' });
    await go('Suspend access');
    await inspect('suspension-warned');
    await fill({ 'Systems (optional)': 'finance' });
    await go('Suspend access');
    expect((await world.account('u7001')).suspendedSystems).toEqual(['finance']);
  });

  journey(
    'auditor',
    'read the logs and the report, and take away an export that verifies',
    async () => {
      await visit(
        'resets events?type=StaffRolesAssigned dormant clients accounts/u7001/timeline?revision=3',
      );
      await go('Audit', 'Export and report');
      const saved = async (label: string) => {
        const [download] = await Promise.all([
          page.waitForEvent('download'),
          page.getByText(label, { exact: true }).click(),
        ]);
        return download.path();
      };
      const log = createReadStream(await saved('Download the export'));
      const publicKey = parsePublicKey(readFileSync(await saved('Download the key'), 'utf8'));
      expect(await verifyExport(log, { publicKey })).toMatchObject({ intact: true });
      await go('Make a new report');
      while (await page.getByRole('link', { name: 'Look again' }).count()) await go('Look again');
      await inspect('audit');
      expect(readFileSync(await saved('Download the full report'), 'utf8')).toContain('No breach');
    },
  );

  journey('admin', 'do the grave things, with a password and a warning', async () => {
    const own = { 'Your own password': PASSWORD };
    await inspect('dashboard');
    await go('Send a test mail');
    await fill({ 'Mail address': 'me@example.edu' });
    await go('Send the test');
    await inspect('mail-test');

    await page.goto(`${world.url}/console/accounts/u7002/roles`);
    await page.getByLabel('viewer', { exact: true }).check();
    await go('Save the roles');
    await inspect('roles-warned');
    await page.getByLabel('Go ahead all the same').check();
    await fill(own);
    await go('Save the roles');
    expect((await world.account('u7002')).roles).toEqual(['viewer']);
    await inspect('account-as-admin');
    await go('Edit', 'Erase');
    await inspect('erasure');
    await page.getByLabel('I understand').check();
    await go('Erase the account');
    expect(await notice()).toContain('erased');

    await go('Policy', 'Amend the policy');
    await fill({ 'Minimum length': '12' });
    await go('Preview the amendment');
    await inspect('policy-preview');
    await fill(own);
    await go('Adopt version 2');
    await inspect('policy');

    await go('API clients', 'Create a client');
    await page.getByLabel('verifier', { exact: true }).check();
    await fill({ 'Client name': 'Library', 'Your own password': 'a guess' });
    await go('Create the client');
    await inspect('client-refused');
    await fill(own);
    await go('Create the client');
    await inspect('client-key');

    await visit(
      'clients/admin mail/refused systems systems/_new systems/finance groups groups/_new groups/telescope',
    );
    expect((await page.goto(`${world.url}/console/accounts/nobody`))?.status()).toBe(404);
    await inspect('not-found');
  });
});
