import { DAY } from '@passledger/domain';
import { breachesIn, replayOf } from '../testing/breaches';
import { setOwnAddress } from '../testing/own-address';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
let hr: string;
let desk: string;
let both: string;
beforeAll(async () => {
  world = await World.start();
  hr = await world.keyFor('hr', 'provisioner');
  desk = await world.keyFor('desk', 'helpdesk');
  both = await world.keyFor('both', 'provisioner', 'helpdesk');
});
afterAll(() => world.destroy());

const PHOTO_ID = { type: 'photo-id', reference: 'Staff card' };
const CHALLENGE = { type: 'challenge', answers: QUESTIONS };

const redirect = (name: string, recoveryEmail: string | null = `${name}@example.org`, key = hr) =>
  world.must('PATCH', `/v1/accounts/${name}`, { recoveryEmail }, { key });
const reset = async (name: string, key = desk, proof: object = PHOTO_ID) =>
  outcome(await world.call('POST', `/v1/accounts/${name}/assisted-reset`, { proof }, { key }));
const register = (accountName: string, key: string, more = {}) =>
  world.must(
    'POST',
    '/v1/accounts',
    { accountName, email: `${accountName}@example.edu`, ...more },
    { key },
  );
const grant = (name: string) =>
  world.must('PUT', `/v1/accounts/${name}/roles`, { roles: ['admin'] });
const hasAnswers = async (name: string) => (await world.account(name)).hasSecurityQuestions;

async function warnings(name: string, roles = ['admin']) {
  const preview = await world.must('POST', `/v1/accounts/${name}/roles/preview`, { roles });
  return preview.warnings.map(({ code }) => code);
}

async function issue(name: string, key = hr) {
  await world.must('POST', `/v1/accounts/${name}/initial-password`, {}, { key });
  return world.collect(name);
}

/** A provisioner collects the initial password, and makes the addresses look right again. */
async function intercept(name: string) {
  await world.register(name);
  await redirect(name);
  const password = await issue(name);
  await redirect(name, null);
  return password;
}

async function getsLink(accountName: string) {
  const ask = () => world.must('POST', '/v1/recovery-requests', { accountName }, { key: null });
  return (await world.mailsDuring(ask)).some(({ text }) => text.includes('/recover/'));
}

describe('gaining a staff role', () => {
  it('discards an issued password that no administrator ordered, and its answers', async () => {
    const held = await intercept('g1');
    const key = await world.session('g1', held);
    await world.must('PUT', '/v1/portal/security-questions', { questions: QUESTIONS }, { key });
    expect(await warnings('g1')).toEqual(['former-address', 'discards-password']);
    await grant('g1');
    expect([(await world.signIn('g1', held)).status, await hasAnswers('g1')]).toEqual([401, false]);
    expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
    await world.choose('g1', await world.issue('g1'), PASSWORD);
  });

  it('kills the link to such a password', async () => {
    await world.onboard('g2');
    await reset('g2');
    const token = await world.linkToken('g2');
    await grant('g2');
    expect(outcome(await world.call('POST', '/v1/claims', { token }))).toBe('410 link-gone');
  });

  it('keeps one that an administrator ordered', async () => {
    await world.register('g3');
    const password = await world.issue('g3');
    expect(await warnings('g3')).toEqual([]);
    await grant('g3');
    expect(outcome(await world.signIn('g3', password))).toBe('201');
  });

  it('comes after a warning, if the last issued password went to a former address', async () => {
    await world.choose('g4', await intercept('g4'), PASSWORD);
    expect(await warnings('g4')).toEqual(['former-address']);
    expect((await world.account('g4')).issuedToFormerAddress).toBe(true);
    await world.reset('g4');
    expect(await warnings('g4')).toEqual([]);
  });

  it('draws a warning with both provisioner and helpdesk, for a person or a client', async () => {
    const roles = ['provisioner', 'helpdesk'];
    expect(await warnings('g3', roles)).toEqual(['both-roles']);
    expect(await world.must('POST', '/v1/clients', { name: 'Backend', roles })).toMatchObject({
      warnings: [{ code: 'both-roles' }],
    });
  });
});

describe('security answers', () => {
  it('end with a revocation', async () => {
    await world.onboard('revoked');
    await world.must('POST', '/v1/accounts/revoked/compromise-reports', {
      reason: 'Phished',
      revoke: true,
    });
    expect(await reset('revoked', desk, CHALLENGE)).toBe('403 proof-rejected');
    const { body } = await world.signIn('revoked', await world.reset('revoked'));
    expect(body.pending).toEqual(['set-security-questions', 'change-password']);
  });

  it('that were set through a redirected address end with a reset that they did not prove', async () => {
    await world.choose('a2', await intercept('a2'), PASSWORD);
    expect([await reset('a2', desk, CHALLENGE), await hasAnswers('a2')]).toEqual(['201', true]);
    expect([await reset('a2'), await hasAnswers('a2')]).toEqual(['201', false]);
  });

  it("that are the owner's outlast a redirection, and still recover", async () => {
    await world.onboard('a3');
    await redirect('a3');
    await reset('a3');
    await world.choose('a3', await world.collect('a3'), nthPassword(1));
    world.clock.advance(DAY);
    expect(outcome(await world.recover(await world.recoveryToken('a3'), nthPassword(2)))).toBe(
      '200',
    );
  });

  it('that the registrar set give them no way back through a later redirection', async () => {
    await register('a4', both, { recoveryEmail: 'a4@example.org' });
    await world.choose('a4', await issue('a4', both), PASSWORD);
    await redirect('a4', null);
    expect(await reset('a4', both, CHALLENGE)).toBe('201');
    await world.choose('a4', await world.collect('a4'), nthPassword(1));
    await redirect('a4', 'a4@example.org', both);
    expect(await getsLink('a4')).toBe(false);
  });
});

describe('whoever registered an address', () => {
  it('can reset through it, which the audit notes', async () => {
    await register('r1', both);
    await world.choose('r1', await issue('r1', both), PASSWORD);
    const notes = async () => JSON.stringify(await replayOf(world)).split('account-r1').length;
    const before = await notes();
    expect(await reset('r1', both)).toBe('201');
    expect(await notes()).toBeGreaterThan(before);
  });

  it('cannot if the policy forbids it', async () => {
    await world.amend({ registrarMayReset: false });
    expect([await reset('r1', both), await reset('r1')]).toEqual(['403 forbidden', '201']);
  });
});

describe('without questions, a redirection', () => {
  beforeAll(() => world.amend({}, { preset: 'nist' }));

  it('is not confirmed by a password that went out before it', async () => {
    await world.onboard('n1');
    await reset('n1');
    const temporary = await world.collect('n1');
    await redirect('n1');
    await world.choose('n1', temporary, nthPassword(1));
    expect(await getsLink('n1')).toBe(false);
  });

  it('is not confirmed by a password that the same caller ordered', async () => {
    await world.register('n2');
    await redirect('n2');
    await world.choose('n2', await issue('n2'), PASSWORD);
    expect(await getsLink('n2')).toBe(false);
  });

  it("is confirmed by someone else's order, or by the signed-in owner", async () => {
    await reset('n2');
    await world.choose('n2', await world.collect('n2'), nthPassword(1));
    await setOwnAddress(
      world,
      await world.session('n1', nthPassword(1)),
      'n1@example.org',
      nthPassword(1),
    );
    expect([await getsLink('n1'), await getsLink('n2')]).toEqual([true, true]);
  });

  it('also comes of a report, which turns the links to an address that the registrar chose', async () => {
    await register('n3', both, { email: 'n3@example.org', recoveryEmail: 'n3@example.edu' });
    await setOwnAddress(
      world,
      await world.choose('n3', await issue('n3', both), PASSWORD),
      'n3@example.net',
    );
    await world.must('POST', '/v1/accounts/n3/compromise-reports', { reason: 'Phished' });
    expect(await getsLink('n3')).toBe(false);
  });
});

it('leaves a log that passes the audit', async () => expect(await breachesIn(world)).toEqual([]));
