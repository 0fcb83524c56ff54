import { DAY } from '@passledger/domain';
import { enrolApp, signedIn, staffMember } from '../testing/browserless';
import { follow, formOn, staffWorld } from '../testing/console';
import type { World } from '../testing/world';

describe('a caller on the line', () => {
  let world: World;
  beforeAll(async () => {
    world = await staffWorld('provisioner', 'helpdesk', 'security', 'viewer', 'admin');
  });
  afterAll(() => world.destroy());
  const as = (role: string) => signedIn(world, role);
  const detailsOf = (name: string) => world.must('GET', `/v1/accounts/${name}/details`);

  it('is found by a word of their name or by address, and told from a namesake', async () => {
    await world.register('u1', { givenName: 'Zoë', familyName: 'Müller' });
    await world.register('u2', { givenName: '<b>Max', familyName: 'Müller' });
    const desk = await as('helpdesk');
    const both = await desk.get('/console/accounts?search=MULLER');
    expect(both.text).toMatch(/u1 Zoë Müller u1@example.edu .* u2 <b>Max Müller/);
    expect(both.html).not.toContain('<b>');
    expect((await desk.get('/console/accounts?search=U2@example.edu')).text).not.toContain('Zoë');
    const { text } = await (await as('viewer')).get('/console/accounts?search=muller');
    expect(text).toMatch(/u1 No password .* u2 No password/);
  });

  it('is registered with days in the local time zone, and mailed a link', async () => {
    const clerk = await as('provisioner');
    const fields = {
      accountName: 'Visitor',
      email: 'v@example.edu',
      startsAt: '2026-04-01',
      endsAt: '2026-04-30',
      uidNumber: '5001',
      issue: 'yes',
    };
    const refused = await clerk.post('/console/accounts/_new', fields);
    expect(refused.text).toContain('Group number is required');
    expect(refused.html).toMatch(/<details open/);
    const whole = { ...fields, gidNumber: '100', homeDirectory: '/home/visitor' };
    expect(
      (await clerk.post('/console/accounts/_new', { ...whole, endsAt: '2026-03-30' })).text,
    ).toContain('The end of the last day must be after the start of the first day');
    const page = await follow(clerk, clerk.post('/console/accounts/_new', whole));
    expect(page.text).toMatch(/is being mailed.*before it starts, on 1 April 2026 at 00:00/);
    expect(await world.account('visitor')).toMatchObject({
      startsAt: '2026-03-31T13:00:00.000Z',
      endsAt: '2026-04-30T14:00:00.000Z',
      password: { awaitingCollection: true },
    });
    expect((await detailsOf('visitor')).posix).toEqual({
      uidNumber: 5001,
      gidNumber: 100,
      homeDirectory: '/home/visitor',
    });
  });

  it('has only the edited fields changed, and is told when that ends a link', async () => {
    const endsAt = '2026-06-01T03:30:00.000Z';
    const posix = { uidNumber: 7, gidNumber: 7, homeDirectory: '/home/e' };
    await world.register('edited', {
      givenName: 'Eve',
      familyName: 'Old',
      publicFacts: ['1990-01-02', '555 0100'],
      endsAt,
      posix,
    });
    const clerk = await as('provisioner');
    await clerk.post('/console/accounts/edited/initial-password');
    const path = '/console/accounts/edited/edit';
    const form = formOn(await clerk.get(path));
    expect(form).toMatchObject({ endsAt: '2026-06-01', uidNumber: '7' });
    expect((await clerk.post(path, form)).location).toContain('unchanged');

    await world.must('PATCH', '/v1/accounts/edited', { familyName: 'Meanwhile' });
    const refused = await clerk.post(path, { ...form, givenName: '', email: 'no address' });
    const saved = await follow(
      clerk,
      clerk.post(path, { ...formOn(refused), email: 'new@example.edu' }),
    );
    expect(saved.text).toContain('The link that was waiting no longer works');
    const details = await detailsOf('edited');
    expect(details).toMatchObject({ familyName: 'Meanwhile', email: 'new@example.edu', posix });
    expect([details.givenName, (await world.account('edited')).endsAt]).toEqual([
      undefined,
      endsAt,
    ]);

    await clerk.post(path, {
      ...form,
      endsAt: '',
      uidNumber: '',
      gidNumber: '',
      homeDirectory: '',
    });
    expect([(await detailsOf('edited')).posix, (await world.account('edited')).endsAt]).toEqual([
      undefined,
      null,
    ]);
  });

  it('is erased only with a tick', async () => {
    await world.register('leaver');
    const admin = await as('admin');
    const path = '/console/accounts/leaver/erasure';
    expect((await admin.post(path)).text).toContain('Tick the box');
    expect((await follow(admin, admin.post(path, { confirmed: 'yes' }))).text).toContain(
      'has been erased',
    );
  });

  it('is unlocked, once the help desk has seen which system keeps failing', async () => {
    await world.onboard('locked');
    const key = await world.keyFor('Wi-Fi', 'verifier');
    for (let tries = 0; tries < 10; tries++)
      await world.must(
        'POST',
        '/v1/verifications',
        { accountName: 'locked', password: 'stale', system: 'eduroam' },
        { key },
      );
    const desk = await as('helpdesk');
    const { text } = await desk.get('/console/accounts/locked');
    expect(text).toContain('Wrong passwords locked out the API client Wi-Fi until');
    expect(text).toContain('eduroam Wi-Fi 127.0.0.1 invalid 10');
    const unlock = async () =>
      (await follow(desk, desk.post('/console/accounts/locked/unlock'))).text;
    expect(await unlock()).toMatch(/The lock is lifted.*Nothing on record stops/);
    expect(await unlock()).toContain('was not locked');
  });

  it('is not reset without a warning when the link can only go to their main mailbox', async () => {
    await world.register('one-box');
    await world.register('two-boxes', { recoveryEmail: 'home@example.org' });
    const desk = await as('helpdesk');
    expect((await desk.get('/console/accounts/one-box/reset')).text).toContain(
      'may not reach them',
    );
    expect((await desk.get('/console/accounts/two-boxes/reset')).text).not.toContain(
      'may not reach them',
    );
  });

  it('has a mail sent again, but no link that is spent', async () => {
    await world.register('mailed');
    await world.must('POST', '/v1/accounts/mailed/initial-password', {});
    await world.settle();
    const desk = await as('helpdesk');
    const page = await desk.get('/console/accounts/mailed');
    expect(page.text).toContain('Link to an issued password In a file No mail server is set');
    const id = /name="id" value="([^"]*)"/.exec(page.html)![1];
    const resend = () => desk.post('/console/accounts/mailed/mail', { id });
    expect((await resend()).location).toContain('resent');
    expect((await world.must('GET', '/v1/accounts/mailed/mail')).items).toMatchObject([
      { resendsLeft: 2 },
    ]);
    await world.collect('mailed');
    expect((await resend()).text).toContain('Order a new one');
  });

  it('has a lost second factor removed on proof, which is in the reset log', async () => {
    await world.onboard('phoneless');
    await enrolApp(world, await signedIn(world, 'phoneless'));
    const security = await as('security');
    const report = await security.post('/console/incidents/compromise', {
      accountNames: 'phoneless',
      reason: 'Phished',
    });
    expect(report.text).toContain('phoneless None Authenticator app');

    const desk = await as('helpdesk');
    expect((await desk.get('/console/accounts/phoneless')).text).toMatch(
      /Authenticator app Added lately.*Recovery codes left: 10/,
    );
    const proof = { type: 'photo-id', reference: 'Passport' };
    await desk.post('/console/accounts/phoneless/second-factor-reset', proof);
    expect((await world.account('phoneless')).secondFactors).toEqual([]);
    expect((await (await as('admin')).get('/console/resets?account=phoneless')).text).toContain(
      'phoneless Second factor Photo ID helpdesk',
    );
  });

  it('is reported from a pasted list, in which each bad line is named', async () => {
    for (const name of ['p1', 'p2', 'p3']) await world.onboard(name);
    for (const name of ['twin1', 'twin2'])
      await world.register(name, { email: 'shared@example.edu' });
    const security = await as('security');
    const accountNames = [
      '"One, P" <P1@example.edu>; p2@example.edu',
      '',
      'not!a!name',
      'shared@example.edu',
      'nobody, p3, P One <p1@example.edu>',
    ].join('\r\n');
    const { text } = await security.post('/console/incidents/compromise', {
      accountNames,
      reason: 'Wave',
    });
    expect(text).toMatch(
      /Not reported: 3 Line 3, “not!a!name”: neither.* Line 4, .*several accounts.* Line 5, “nobody”: not found\. Reported: 3/,
    );
    expect(
      (await security.get('/console/accounts?only=compromised&prefix=p')).text.match(/\bp\d/g),
    ).toEqual(['p1', 'p2', 'p3']);
    expect(
      (
        await security.post('/console/incidents/compromise', {
          accountNames: 'x,'.repeat(1001),
          reason: 'Wave',
        })
      ).text,
    ).toContain('Give from 1 to 1,000');
  });

  it('is not suspended from a mistyped system unasked, and no empty reinstatement reads as done', async () => {
    await world.onboard('clerk');
    await world.must('POST', '/v1/systems', {
      name: 'finance',
      owner: { kind: 'person', name: 'admin' },
    });
    const security = await as('security');
    const path = '/console/incidents/suspension';
    const fields = { accountName: 'clerk@example.edu', reason: 'Case 3', systems: 'finanse' };
    const asked = await security.post(path, fields);
    expect(asked.text).toContain('No system is registered as “finanse”');
    // The tick was for the first name, not for another slip.
    const again = await follow(
      security,
      security.post(path, { ...formOn(asked), systems: 'finanze' }),
    );
    expect(again.text).toContain('No system is registered as “finanze”');
    const reinstated = await follow(
      security,
      security.post('/console/incidents/reinstatement', { accountName: 'clerk' }),
    );
    expect(reinstated.text).toContain('There was no such suspension');
    await security.post(path, { ...fields, systems: 'finance' });
    await security.post(path, formOn(asked));
    expect((await world.account('clerk')).suspendedSystems).toEqual(['finance', 'finanse']);
  });

  it('is counted before a system’s new requirement shuts them out', async () => {
    await world.onboard('veteran');
    await world.must('POST', '/v1/systems', {
      name: 'payroll',
      owner: { kind: 'person', name: 'admin' },
    });
    await world.must('PUT', '/v1/systems/payroll/accounts/veteran', {});
    world.clock.advance(40 * DAY);
    const owner = await staffMember(world, 'owner', 'admin');
    await world.must('PUT', '/v1/systems/payroll/accounts/owner', {});
    const path = '/console/systems/payroll/requirements';
    const requirements = async () => (await world.must('GET', '/v1/systems/payroll')).requirements;
    expect((await owner.post(path, { maxAgeDays: '30', minLength: '20' })).text).toContain(
      'shuts out between 1 and 2',
    );
    const fields = { maxAgeDays: '30', secondFactor: 'needed' };
    const asked = await owner.post(path, fields);
    expect(asked.text).toMatch(/shuts out 2 .*too old: 1\. Without a second factor: 2/);
    expect(await requirements()).toEqual({});
    await owner.post(path, { ...fields, accepted: formOn(asked).accepted });
    expect(await requirements()).toEqual({ maxAgeDays: 30, secondFactor: true });
  });
});
