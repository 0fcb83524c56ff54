import { DAY, HOUR, MINUTE } from '@passledger/domain';
import { ANSWERS, secretOn, signedIn, staffMember } from '../testing/browserless';
import { formOn, linkTo, staffWorld } from '../testing/console';
import { PASSWORD, World } from '../testing/world';

const MARKUP = '<script>alert(1)</script>';
const OWN = { currentPassword: PASSWORD };

describe('the console', () => {
  let world: World;
  beforeAll(async () => {
    world = await staffWorld('admin', 'helpdesk', 'security', 'auditor', 'viewer', 'system-owner');
  });
  afterAll(() => world.destroy());
  const as = (role: string) => signedIn(world, role);

  it('offers only the sections and details that a role may see', async () => {
    await world.onboard('private', { familyName: 'Lindqvist' });
    const path = '/console/accounts/private';
    const [desk, viewer] = [
      await (await as('helpdesk')).get(path),
      await (await as('viewer')).get(path),
    ];
    expect(desk.text).toMatch(/Dashboard Accounts Policy .*Reset the password.*Lindqvist/);
    expect(viewer.text).not.toMatch(/Reset the password|Lindqvist|private@example/);
    expect((await (await as('system-owner')).get('/console')).location).toBe('/console/systems');
  });

  it('tells the help desk why an account cannot sign in', async () => {
    const desk = await as('helpdesk');
    const why = async () => (await desk.get('/console/accounts/stuck')).text;
    await world.register('stuck');
    expect(await why()).toContain('No password has been issued');
    await world.must('POST', '/v1/accounts/stuck/initial-password', {});
    expect(await why()).toContain('has not been collected');
    for (let failures = 0; failures < 10; failures++) await world.verify('stuck', 'guess');
    await world.must('POST', '/v1/accounts/stuck/suspension', { reason: 'Misuse' });
    expect(await why()).toMatch(
      /All access is suspended.*locked out the API client .* until 2 March 2026 at 20:15/,
    );
    await world.must('DELETE', '/v1/accounts/stuck');
    expect(await why()).toContain('has been erased');
  });

  it('tells an expired password that still opens the portal from one that opens nothing', async () => {
    const own = await World.start();
    try {
      await own.amend({ maxAgeDays: 20 });
      for (const name of ['chosen', 'temporary']) await own.onboard(name);
      await own.signIn('temporary', await own.reset('temporary'));
      const early = await (
        await staffMember(own, 'early', 'helpdesk')
      ).get('/console/accounts/temporary');
      expect(early.text).toContain('has had its one sign-in');
      own.clock.advance(20 * DAY);
      const desk = await staffMember(own, 'late', 'helpdesk');
      expect((await desk.get('/console/accounts/chosen')).text).toContain('still opens the portal');
      expect((await desk.get('/console/accounts/temporary')).text).toContain(
        'opens nothing. Reset it again',
      );
    } finally {
      await own.destroy();
    }
  });

  it('resets on each kind of proof in the operator’s name, and shows no password or link', async () => {
    await world.onboard('caller', { supervisor: 'viewer' });
    const desk = await as('helpdesk');
    const path = '/console/accounts/caller/reset';
    expect((await desk.submit(path, { type: 'photo-id', reference: ' ' })).text).toContain(
      'Reference is required',
    );
    expect((await desk.post(path, { type: 'supervisor', supervisor: 'admin' })).text).toContain(
      'not the supervisor',
    );
    expect(
      (await desk.post('/console/accounts/admin/reset', { type: 'photo-id', reference: 'Card' }))
        .text,
    ).toContain('Only an administrator');
    for (const proof of [
      { type: 'photo-id', reference: MARKUP },
      { type: 'supervisor', supervisor: 'VIEWER' },
      { type: 'challenge', ...ANSWERS },
    ]) {
      const { html } = await desk.get(
        (await desk.post(path, proof as Record<string, string>)).location!,
      );
      expect(html).not.toContain(await world.linkToken('caller'));
      expect(html).not.toContain(await world.collect('caller'));
    }
    expect((await world.must('GET', '/v1/audit/resets?account=caller')).items).toMatchObject(
      ['photo-id', 'supervisor', 'challenge'].map((type) => ({
        conductedBy: 'helpdesk',
        proof: { type },
      })),
    );
    const timeline = await (await as('auditor')).get('/console/accounts/caller/timeline');
    expect(timeline.text).toContain(MARKUP);
    expect(timeline.html).not.toContain(MARKUP);
    expect((await desk.get('/console/dashboard')).text).toMatch(
      /Photo ID 1 .*Operator Resets helpdesk 3/,
    );
  });

  it('lets the security team suspend, reinstate and revoke', async () => {
    await world.onboard('suspect');
    const security = await as('security');
    const act = (kind: string, fields: Record<string, string>) =>
      security.submit(`/console/incidents/${kind}`, { reason: 'Case 12', ...fields });
    await act(
      'suspension',
      formOn(await act('suspension', { accountName: 'Suspect', systems: 'mail, VPN' })),
    );
    expect((await world.must('GET', '/v1/accounts/suspect')).suspendedSystems).toEqual([
      'mail',
      'vpn',
    ]);
    await act('suspension', { accountName: 'suspect', systems: '' });
    expect(await world.verify('suspect')).toBe('suspended');
    await act('reinstatement', { accountName: 'suspect' });
    expect(await world.verify('suspect')).toBe('ok');
    const { text } = await act('compromise', {
      accountNames: 'suspect\r\nmistyped',
      revoke: 'yes',
    });
    expect(text).toMatch(/Line 2, “mistyped”: not found\. Reported: 1 .* suspect/);
    expect((await world.must('GET', '/v1/accounts/suspect')).password.state).toBe('revoked');
  });

  it('filters the reset log by the days that it shows, and downloads the same rows', async () => {
    await world.onboard('midnight');
    world.clock.set('2026-03-10T12:30:00Z');
    await world.reset('midnight');
    world.clock.advance(HOUR);
    await world.reset('midnight');
    const auditor = await as('auditor');
    const page = await auditor.get(
      '/console/resets?account=midnight&operator=&from=2026-03-11&to=2026-03-11',
    );
    expect(page.text.match(/\d+ Mar 2026, \S+/g)).toEqual(['11 Mar 2026, 00:30']);
    const csv = await auditor.get(linkTo(page, 'Download as CSV'));
    expect(csv.headers.get('content-disposition')).toContain('attachment');
    expect(csv.html.match(/2026-\S{5}T[\d:]+/g)).toEqual(['2026-03-10T13:30:00']);
    expect(csv.html).toMatch(/"2026-03-11","00:30:00",.*,"Australia\/Sydney"/);
    expect((await auditor.get('/console/resets?from=2026-02-30')).status).toBe(400);
  });

  it('pages through a timeline, with the state at any event', async () => {
    await world.onboard('storied');
    await world.must('POST', '/v1/accounts/storied/suspension', { reason: 'Misuse' });
    for (let change = 0; change < 30; change++)
      await world.must('PATCH', '/v1/accounts/storied', { givenName: `Name ${change}` });
    const auditor = await as('auditor');
    const newest = await auditor.get('/console/accounts/storied/timeline');
    const older = await auditor.get(linkTo(newest, 'Older events'));
    const listed = [newest, older].flatMap(({ text }) =>
      [...text.matchAll(/Revision (\d+)/g)].map(([, revision]) => +revision),
    );
    expect(listed.reverse()).toEqual(
      (await world.events('storied')).map(({ revision }) => revision),
    );
    expect(newest.text).toContain('State Active Suspended');
    expect((await auditor.get(linkTo(older, 'Revision 1'))).text).toContain(
      'State Initial Password set',
    );
  });

  it('pages through accounts with the filter kept', async () => {
    for (let number = 100; number <= 150; number++) await world.register(`many${number}`);
    const viewer = await as('viewer');
    const second = await viewer.get(
      linkTo(await viewer.get('/console/accounts?prefix=many&state=&locked='), 'Next page'),
    );
    expect(second.text.match(/many\d+|private/g)).toEqual(['many150']);
  });

  it('lets an owner manage their own system, and no other', async () => {
    const [admin, owner] = [await as('admin'), await as('system-owner')];
    for (const [name, ownerName] of [
      ['mine', 'system-owner'],
      ['theirs', 'admin'],
    ]) {
      await admin.post('/console/systems/_new', {
        name,
        'owner.kind': 'person',
        'owner.name': ownerName,
        minLength: '',
      });
    }
    const lowered = await owner.post('/console/systems/mine/requirements', { minLength: '8' });
    expect(lowered.text).toContain('Min length may only heighten');
    expect(lowered.html).toMatch(/id="minLength"[^>]*aria-invalid="true"[^>]*value="8"/);
    await owner.post('/console/systems/mine/requirements', {
      minLength: '14',
      minGroups: '',
      maxAgeDays: '',
    });
    expect((await world.must('GET', '/v1/systems/mine')).requirements).toEqual({ minLength: 14 });
    for (const accountName of ['viewer', 'auditor'])
      await owner.post('/console/systems/mine/grant', { accountName });
    await owner.post('/console/systems/mine/withdrawal', { accountName: 'auditor' });
    expect((await world.must('GET', '/v1/systems/mine/accounts')).items).toEqual([
      { accountName: 'viewer' },
    ]);

    const grant = async () =>
      (await owner.post('/console/systems/theirs/grant', { accountName: 'viewer' })).status;
    expect((await owner.get('/console/systems')).text).not.toContain('theirs');
    expect(await grant()).toBe(403);
    await admin.post('/console/systems/theirs/owner', {
      'owner.kind': 'person',
      'owner.name': 'system-owner',
    });
    expect(await grant()).toBe(303);
  });

  it('lets an administrator manage roles, groups and clients', async () => {
    const admin = await as('admin');
    await world.register('hired');
    await admin.post('/console/accounts/hired/roles', { roles: ['helpdesk', 'viewer'], ...OWN });
    expect((await world.must('GET', '/v1/accounts/hired')).roles).toEqual(['helpdesk', 'viewer']);

    await admin.post('/console/groups/_new', {
      name: 'Lab',
      justification: 'One login.',
      members: 'viewer',
    });
    await admin.post('/console/groups/lab/addition', { accountName: 'auditor' });
    await admin.post('/console/groups/lab/removal', { accountName: 'viewer' });
    world.clock.advance(MINUTE);
    await admin.post('/console/groups/lab/password');
    expect((await admin.post('/console/groups/lab/closure')).text).toContain('Tick the box');
    expect(await world.must('GET', '/v1/groups/lab')).toMatchObject({
      members: [{ accountName: 'auditor' }],
      password: { setAt: world.clock.now() },
    });
    await admin.post('/console/groups/lab/closure', { confirmed: 'yes' });
    expect((await world.call('GET', '/v1/groups/lab')).body.code).toBe('closed');

    const key = secretOn(
      await admin.post('/console/clients/_new', { name: 'Library', roles: 'viewer', ...OWN }),
    );
    const path = linkTo(await admin.get('/console/clients'), 'Library');
    const status = async () =>
      (await world.call('GET', '/v1/dashboard', undefined, { key })).status;
    await admin.post(`${path}/address-ranges`, { addressRanges: '192.0.2.0/24' });
    expect(await status()).toBe(403);
    await admin.post(`${path}/address-ranges`, { addressRanges: '' });
    expect(await status()).toBe(200);
    await admin.post(`${path}/revocation`, { confirmed: 'yes' });
    expect(await status()).toBe(401);
  });

  it('previews an amendment, then changes only what was edited', async () => {
    world.clock.advance(DAY);
    const admin = await as('admin');
    const { policy } = await world.must('GET', '/v1/policy');
    const form = {
      version: '1',
      maxAgeDays: '90',
      lockMinutes: '15',
      reminderDays: '7, 1',
      acknowledgementText: policy.acknowledgementText.replaceAll('\n', '\r\n'),
      reachesExisting: 'yes',
    };
    const path = '/console/policy/amendment';
    expect((await admin.post(path, { ...form, maxAgeDays: 'soon' })).text).toContain(
      'Max age days must be a whole number',
    );
    expect((await admin.post(path, form)).text).toMatch(/from 180 to 90.*Expiries moved: [1-9]/);
    await world.amend({ lockMinutes: 30 });
    await admin.post(path, { ...form, adopt: 'yes', ...OWN });
    const amended = await world.must('GET', '/v1/policy');
    expect(amended).toMatchObject({ version: 3, textVersion: 1, adoptedBy: 'admin' });
    expect(amended.policy).toEqual({
      ...policy,
      maxAgeDays: 90,
      reminderDays: [7, 1],
      lockMinutes: 30,
    });
    expect((await admin.get('/console/policy?version=1')).text).toContain('no longer in force');
  });
});
