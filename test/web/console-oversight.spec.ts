import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DAY } from '@passledger/domain';
import { eventually } from '../../libs/storage/src/testing/stores';
import { secretOn, signedIn, staffMember } from '../testing/browserless';
import { follow, formOn, linkTo, staffWorld } from '../testing/console';
import { PASSWORD, World } from '../testing/world';

const OWN = { currentPassword: PASSWORD };
const shortcomingsOf = async (world: World) =>
  (await world.must('GET', '/v1/readiness')).shortcomings.map(({ code }: any) => code);

describe('the console, for those who oversee', () => {
  let world: World;
  beforeAll(async () => {
    world = await staffWorld('admin', 'security', 'auditor', 'viewer');
  });
  afterAll(() => world.destroy());
  const as = (role: string) => signedIn(world, role);

  it('lists what is unfit for real use, and sends a test mail', async () => {
    expect(await shortcomingsOf(world)).toEqual([
      'mail-to-files',
      'invalid-security-mailbox',
      'master-key-beside-data',
      'single-administrator',
      'no-staff-second-factor',
    ]);
    const admin = await as('admin');
    expect((await admin.get('/console/dashboard')).text).toMatch(
      /Not yet fit for real use.*PASSLEDGER_SMTP_URL.*staffSecondFactor/,
    );
    expect((await (await as('viewer')).get('/console/dashboard')).text).not.toContain(
      'Not yet fit',
    );
    expect((await admin.post('/console/mail/test', { to: 'me@example.edu' })).text).toContain(
      'only went to a file',
    );
    expect(await world.mails('me@example.edu')).toHaveLength(1);
  });

  it.each([
    ['/console/clients/_new', { name: 'Spare', roles: 'viewer' }],
    ['/console/accounts/viewer/roles', { roles: ['viewer', 'verifier'] }],
    ['/console/policy/amendment', { version: '1', lockMinutes: '20', adopt: 'yes' }],
  ])('does nothing at %s without the administrator’s own password', async (path, fields) => {
    const admin = await as('admin');
    const typesDuring = async (more: object, says: string) => {
      const act = async () =>
        expect((await admin.post(path, { ...fields, ...more })).text).toMatch(
          new RegExp(`${says}.*Your own password`),
        );
      return (await world.eventsDuring(act)).map(({ type }) => type);
    };
    expect(await typesDuring({}, 'Type your own password')).toEqual([]);
    expect(await typesDuring({ currentPassword: 'a guess' }, 'not your password')).toEqual([
      'AttemptFailed',
    ]);
  });

  it('grants a role only once its warnings are accepted, and warns of a client’s roles', async () => {
    await world.register('both');
    const admin = await as('admin');
    const fields = { roles: ['provisioner', 'helpdesk'], ...OWN };
    const asked = await admin.post('/console/accounts/both/roles', fields);
    expect(asked.text).toContain('With both provisioner and helpdesk');
    expect((await world.account('both')).roles).toEqual([]);
    await admin.post('/console/accounts/both/roles', {
      ...fields,
      accepted: formOn(asked).accepted,
    });
    expect((await world.account('both')).roles).toEqual(['helpdesk', 'provisioner']);
    expect((await admin.post('/console/clients/_new', { name: 'HR', ...fields })).text).toContain(
      'With both provisioner and helpdesk',
    );
  });

  it.each([
    ['/console/accounts/admin/roles', { roles: 'viewer', ...OWN }],
    ['/console/accounts/admin/erasure', { confirmed: 'yes' }],
    ['/console/accounts/admin/edit', { endsAt: '2027-01-01' }],
    ['/console/incidents/suspension', { accountName: 'admin', reason: 'Leave' }],
    ['/console/incidents/compromise', { accountNames: 'admin', reason: 'Phished', revoke: 'yes' }],
  ])('warns at %s before the last administrator goes', async (path, fields) => {
    const admin = await as('admin');
    const act = async () =>
      expect((await admin.post(path, fields)).text).toContain(
        'Without admin, no lasting administrator can sign in. Only an API key',
      );
    expect(await world.eventsDuring(act)).toEqual([]);
  });

  it('warns before the last administrator’s key goes, and not while another remains', async () => {
    const admin = await as('admin');
    const revoke = (path: string) => admin.post(`${path}/revocation`, { confirmed: 'yes' });
    expect((await revoke('/console/clients/admin')).text).toContain(
      'the last key that holds admin',
    );
    const deputy = await staffMember(world, 'deputy', 'admin');
    expect(
      secretOn(
        await deputy.post('/console/clients/_new', { name: 'Back door', roles: 'admin', ...OWN }),
      ),
    ).toMatch(/^plk_/);
    const report = await admin.post('/console/incidents/compromise', {
      accountNames: 'deputy',
      reason: 'Phished',
      revoke: 'yes',
    });
    expect((await revoke(linkTo(report, 'Back door'))).location).toContain('revoked');
  });

  it('opens a list of as many rows from each number on the dashboard', async () => {
    for (const name of ['reset', 'barred']) await world.onboard(name);
    await world.reset('reset');
    await world.must('POST', '/v1/accounts/barred/suspension', { reason: 'Misuse' });
    for (let tries = 0; tries < 10; tries++) await world.verify('barred', 'guess');
    await world.settle();
    const auditor = await as('auditor');
    const dashboard = await auditor.get('/console/dashboard');
    const numbers = [
      ...new Set(
        [...dashboard.html.matchAll(/<a href="[^"]*" aria-label="([^"]*)"/g)].map(([link]) => link),
      ),
    ];
    expect(numbers.length).toBeGreaterThan(50);
    for (const link of numbers) {
      const [, path, count] = /href="([^"]*)".*: (\d+)"/.exec(link)!;
      const { status, html } = await auditor.get(path.replaceAll('&amp;', '&'));
      expect([path, status, html.split('<th scope="row"').length - 1]).toEqual([path, 200, +count]);
    }
    expect((await auditor.get('/console/resets?proof=challenge')).text).toContain(
      'No reset matches',
    );
  });

  it('shows who used an account, where, and what is dormant', async () => {
    await world.onboard('roamer');
    const use = (system: string, address: string) =>
      world.must('POST', '/v1/verifications', {
        accountName: 'roamer',
        password: PASSWORD,
        system,
        address,
      });
    await use('mail', '192.0.2.1');
    world.clock.set('2026-03-20T01:00:00Z');
    await use('vpn', '198.51.100.9');
    const security = await as('security');
    const uses = (await security.get('/console/accounts/roamer/password-uses?from=2026-03-20'))
      .text;
    expect([uses.includes('198.51.100.9 ok 1'), uses.includes('192.0.2.1')]).toEqual([true, false]);
    const rows = (
      await security.get('/console/access?account=Roamer&action=verification&to=2026-03-19')
    ).text;
    expect(rows.match(/roamer verification ok \S+ \S+ \S+/g)).toEqual([
      expect.stringContaining('mail 192.0.2.1'),
    ]);
    expect((await security.get('/console/access?from=soon')).status).toBe(400);
    const dormant = (await security.get('/console/dormant?unusedSince=2026-03-20')).text;
    expect([dormant.includes('both No use on record'), dormant.includes('roamer')]).toEqual([
      true,
      false,
    ]);
    const clients = await (await as('auditor')).get('/console/clients?unusedSince=2026-03-20');
    expect([clients.text.includes('HR Active'), clients.html.includes('clients/admin"')]).toEqual([
      true,
      false,
    ]);
  });

  it('filters events by type, actor and day', async () => {
    const auditor = await as('auditor');
    const granted = async (filter: string) =>
      (await auditor.get(`/console/events?type=StaffRolesAssigned&${filter}`)).text.match(
        /set the staff roles to [\w, ]+/g,
      );
    expect(await granted('from=2026-03-02&to=2026-03-02')).toContain(
      'set the staff roles to helpdesk, provisioner',
    );
    expect(await granted('actor=viewer')).toBeNull();
    expect(await granted('from=2026-03-03')).toBeNull();
  });

  it('gives an auditor the annex of their export', async () => {
    const auditor = await as('auditor');
    expect((await auditor.post('/console/audit/annex')).text).toContain('Make an export');
    const { text } = await auditor.post('/console/audit/export');
    const annex = await auditor.post('/console/audit/annex', { from: '2026-03-01', to: '' });
    expect(annex.text).toContain(
      JSON.parse(text.slice(text.lastIndexOf('{"checkpoint"'))).checkpoint.digest,
    );
    // The day begins in the site's time zone.
    expect(annex.text).toContain('"from":"2026-02-28T13:00:00.000Z"');
  });

  it('warns of a search that begins before the access record does', async () => {
    const auditor = await as('auditor');
    const searched = async (query: string) => (await auditor.get(`/console/access?${query}`)).text;
    for (const query of ['from=2025-01-01', 'to=2025-01-31']) {
      expect(await searched(query)).toContain('does not mean that no one looked');
    }
    expect(await searched('')).toContain('The record reaches back to');
    expect(await searched('')).not.toContain('no one looked');
  });

  it('gives an auditor a report that claims no origin', async () => {
    await world.amend({ minLength: 8 });
    world.clock.advance(DAY);
    const auditor = await as('auditor');

    let { text } = await follow(auditor, auditor.post('/console/audit/report'));
    await eventually(async () => {
      if (text.includes('is being made')) ({ text } = await auditor.get('/console/audit'));
      expect(text).not.toContain('is being made');
    });
    expect(text).toMatch(
      /Only a check on your own machine is independent.*origin of this export is unproven.*minLength 8/,
    );
    const full = await auditor.get('/console/audit/report');
    expect([full.headers.get('content-disposition'), full.text]).toEqual([
      expect.stringContaining('attachment'),
      expect.stringContaining('compliance report'),
    ]);
  });
});

it('stops listing a shortcoming once it is mended', async () => {
  const keys = mkdtempSync(join(tmpdir(), 'passledger-key-'));
  const world = await World.start({
    PASSLEDGER_MASTER_KEY_FILE: join(keys, 'master.key'),
    PASSLEDGER_SECURITY_MAILBOX: 'security@example.edu',
  });
  try {
    for (const name of ['one', 'two']) await world.staff(name, 'admin');
    await world.amend({ staffSecondFactor: true });
    await world.settle();
    expect(await shortcomingsOf(world)).toEqual(['mail-to-files']);
  } finally {
    await world.destroy();
    rmSync(keys, { recursive: true });
  }
});
