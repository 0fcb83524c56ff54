import { after, DAY } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const issue = (name: string, body = {}) =>
  world.call('POST', `/v1/accounts/${name}/initial-password`, body);
const claim = (token: string) => world.call('POST', '/v1/claims', { token }, { key: null });

describe('clauses 14 and 17: issued passwords are generated', () => {
  it('makes initial and temporary passwords alike: all different, long, without look-alikes', async () => {
    await world.register('u1401');
    const passwords = [];
    for (let round = 0; round < 3; round++) {
      passwords.push(await world.issue('u1401'), await world.reset('u1401'));
    }
    expect(new Set(passwords).size).toBe(6);
    for (const password of passwords) {
      expect(password).toMatch(/^[A-Za-z\d-]+$/);
      expect(password).not.toMatch(/[0Oo1lIi]/);
      expect(password.replace(/[^a-z]/gi, '').length * Math.log2(23)).toBeGreaterThan(80);
    }
  });

  it("meets the account's own policy, also where a system heightens it", async () => {
    await world.register('u1402');
    const owner = { kind: 'person', name: 'u1402' };
    const requirements = { minLength: 60, minGroups: 4 };
    await world.must('POST', '/v1/systems', { name: 'payroll', owner, requirements });
    await world.must('PUT', '/v1/systems/payroll/accounts/u1402', {});
    for (const password of [await world.issue('u1402'), await world.reset('u1402')]) {
      expect(password.length).toBeGreaterThanOrEqual(60);
      expect(
        await world.must('POST', '/v1/password-checks', { password, accountName: 'u1402' }),
      ).toMatchObject({ acceptable: true });
    }
  });

  it('lets no caller choose one', async () => {
    await world.register('u1403');
    const reset = { proof: { type: 'photo-id', reference: 'Passport' }, password: PASSWORD };
    expect(outcome(await issue('u1403', { password: PASSWORD }))).toBe('400 invalid-request');
    expect(outcome(await world.call('POST', '/v1/accounts/u1403/assisted-reset', reset))).toBe(
      '400 invalid-request',
    );
    expect((await world.account('u1403')).password.state).toBe('none');
  });
});

describe('clauses 18 and 19: one copy, for the owner alone', () => {
  it('tells whoever ordered it only when it expires', async () => {
    await world.register('u1801');
    const { status, body } = await issue('u1801');
    expect([status, body]).toEqual([201, { expiresAt: after(world.clock.now(), 14 * DAY) }]);
  });

  it.each([
    ['u1802', { recoveryEmail: 'home@example.org' }, 'home@example.org'],
    ['u1803', {}, 'u1803@example.edu'],
  ])('mails the link of %s with %j to %s only', async (name, details, to) => {
    await world.register(name, details);
    expect(await world.mailsDuring(() => issue(name))).toMatchObject([
      { to, text: expect.stringContaining(`${world.url}/claim/`) },
    ]);
  });

  it('shows the password once', async () => {
    await world.register('u1804');
    const { expiresAt } = (await issue('u1804')).body;
    const token = await world.linkToken('u1804');
    const first = await claim(token);
    expect(first.body).toEqual({ accountName: 'u1804', password: expect.any(String), expiresAt });
    expect(first.headers.get('cache-control')).toBe('no-store');
    expect(outcome(await claim(token))).toBe('410 link-gone');
  });

  it('spends nothing when a mail scanner opens the link', async () => {
    await world.register('u1805');
    await issue('u1805');
    const token = await world.linkToken('u1805');
    const opened = await world.call('GET', `/claim/${token}`, undefined, { key: null });
    await world.call('HEAD', `/claim/${token}`, undefined, { key: null });
    const claimed = await claim(token);
    expect(claimed.status).toBe(200);
    expect(JSON.stringify(opened.body)).not.toContain(claimed.body.password);
  });

  it('kills the older link and the older password with a newer one', async () => {
    await world.register('u1806');
    const collected = await world.issue('u1806');
    await issue('u1806');
    const older = await world.linkToken('u1806');
    const newest = await world.reset('u1806');
    expect(outcome(await claim(older))).toBe('410 link-gone');
    expect(await world.verify('u1806', collected)).toBe('invalid');
    expect(await world.verify('u1806', newest)).toBe('change-required');
  });

  it("kills a link that went to an address which is no longer the owner's", async () => {
    await world.register('u1807');
    await issue('u1807');
    const token = await world.linkToken('u1807');
    await world.must('PATCH', '/v1/accounts/u1807', { email: 'moved@example.edu' });
    expect(outcome(await claim(token))).toBe('410 link-gone');
    expect(await world.mailsDuring(() => issue('u1807'))).toMatchObject([
      { to: 'moved@example.edu' },
    ]);
  });

  it('answers a token that never existed like a spent one', async () => {
    expect(outcome(await claim('A'.repeat(32)))).toBe('410 link-gone');
  });
});

describe('clause 22: an initial password lasts 14 days', () => {
  it('works until the last millisecond, and then neither it nor its link opens anything', async () => {
    await world.register('u2201');
    await world.register('u2202');
    const password = await world.issue('u2201');
    await issue('u2202');
    const token = await world.linkToken('u2202');

    world.clock.advance(14 * DAY - 1);
    const key = await world.session('u2201', password);
    expect((await world.account('u2201')).password.state).toBe('initial');

    world.clock.advance(1);
    expect((await world.account('u2201')).password.state).toBe('expired');
    expect(await world.verify('u2201', password)).toBe('expired');
    expect(outcome(await world.signIn('u2201', password))).toBe('401 invalid-credentials');
    expect((await world.call('POST', '/v1/portal/acknowledgement', {}, { key })).status).toBe(401);
    expect(outcome(await claim(token))).toBe('410 link-gone');
    expect((await world.signIn('u2201', await world.issue('u2201'))).status).toBe(201);
  });

  it('is never issued again once the owner has chosen a password', async () => {
    await world.onboard('u2203');
    expect(outcome(await issue('u2203'))).toBe('409 already-chosen');
    world.clock.advance(180 * DAY);
    expect(outcome(await issue('u2203'))).toBe('409 already-chosen');
    await world.reset('u2203');
    expect(outcome(await issue('u2203'))).toBe('409 already-chosen');
  });

  it('needs an account', async () => {
    expect(outcome(await issue('nobody'))).toBe('404 not-found');
  });
});
