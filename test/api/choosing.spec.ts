import { after, DAY, HOUR, MINUTE } from '@passledger/domain';
import { outcome } from '../testing/replies';
import {
  nthPassword,
  PASSWORD,
  QUESTIONS,
  REAL_HASHING,
  World,
  type Reply,
} from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

type Offer = (newPassword: string) => Promise<Reply>;

async function inPortal(name: string, password: string, proof = {}): Promise<Offer> {
  const key = await world.session(name, password);
  return (newPassword) =>
    world.call('POST', '/v1/portal/password', { newPassword, ...proof }, { key });
}

/** Each gets as far as the new password, and can then offer several. */
const ROUTES: Record<string, (name: string, current: string) => Promise<Offer>> = {
  backend: async (name, current) => (next) => world.change(name, current, next),
  portal: (name, current) => inPortal(name, current, { currentPassword: current }),
  recovery: async (name) => {
    const token = await world.recoveryToken(name);
    return (next) => world.recover(token, next);
  },
  reset: async (name) => inPortal(name, await world.reset(name)),
  expiry: (name, current) => {
    world.clock.advance(180 * DAY);
    return inPortal(name, current);
  },
};

describe('clause 24: a chosen password stays for 24 hours', () => {
  it.each(['backend', 'portal', 'recovery'])('holds on the %s route', async (route) => {
    const name = `age.${route}`;
    await world.onboard(name);
    const changeAllowedAt = after(world.clock.now(), 24 * HOUR);
    world.clock.advance(24 * HOUR - 1);
    const offer = await ROUTES[route](name, PASSWORD);
    expect(await offer(nthPassword(1))).toMatchObject({
      status: 409,
      body: { code: 'minimum-age', changeAllowedAt },
    });
    world.clock.advance(1);
    expect(outcome(await offer(nthPassword(1)))).toBe('200');
  });

  it('does not hold after an assisted reset', async () => {
    await world.onboard('u2401');
    const offer = await ROUTES.reset('u2401', PASSWORD);
    expect(outcome(await offer(nthPassword(1)))).toBe('200');
    expect(outcome(await world.change('u2401', nthPassword(1), nthPassword(2)))).toBe(
      '409 minimum-age',
    );
  });

  it('is not revealed to someone with a wrong password', async () => {
    await world.onboard('u2402');
    expect(outcome(await world.change('u2402', 'wrong', nthPassword(1)))).toBe(
      '401 invalid-credentials',
    );
  });
});

describe('clauses 25 and 29: a chosen password lasts 180 days', () => {
  it('is valid until the last millisecond, with no timer', async () => {
    await world.onboard('u2501');
    const expiresAt = after(world.clock.now(), 180 * DAY);
    world.clock.advance(180 * DAY - 1);
    expect(await world.verify('u2501')).toBe('ok');
    world.clock.advance(1);
    expect(await world.verify('u2501')).toBe('expired');
    expect(await world.verify('u2501', 'wrong')).toBe('invalid');
    expect((await world.account('u2501')).password).toMatchObject({ state: 'expired', expiresAt });
  });

  it('still opens the portal, only to set a new one', async () => {
    await world.onboard('u2901');
    world.clock.advance(400 * DAY);
    const { token: key, pending } = (await world.signIn('u2901')).body;
    expect(pending).toEqual(['change-password']);
    const questions = { questions: QUESTIONS, currentPassword: PASSWORD };
    expect([
      outcome(await world.call('PUT', '/v1/portal/security-questions', questions, { key })),
      outcome(await world.call('GET', '/v1/portal/groups', undefined, { key })),
    ]).toEqual(['409 steps-pending', '409 steps-pending']);
    expect(
      await world.must('POST', '/v1/portal/password', { newPassword: nthPassword(1) }, { key }),
    ).toEqual({ expiresAt: after(world.clock.now(), 180 * DAY) });
    expect(await world.verify('u2901', nthPassword(1))).toBe('ok');
  });

  it('gives a session that was open at the expiry no change without the password', async () => {
    await world.onboard('u2902');
    world.clock.advance(180 * DAY - MINUTE);
    const offer = await inPortal('u2902', PASSWORD);
    world.clock.advance(MINUTE);
    expect(outcome(await offer(nthPassword(1)))).toBe('401 invalid-credentials');
  });
});

describe('clause 27: the last five chosen passwords are refused', () => {
  it.each(Object.keys(ROUTES))('holds on the %s route, with the standard', async (route) => {
    const name = `history.${route}`;
    await world.onboard(name, { familyName: 'Okonkwo' }, nthPassword(0));
    for (let n = 1; n <= 5; n++) {
      world.clock.advance(DAY);
      expect(outcome(await world.change(name, nthPassword(n - 1), nthPassword(n)))).toBe('200');
    }
    world.clock.advance(DAY);
    const offer = await ROUTES[route](name, nthPassword(5));
    for (let n = 1; n <= 5; n++) expect(outcome(await offer(nthPassword(n)))).toBe('422 reused');
    expect(outcome(await offer('Marble-okonkwo-lantern-58'))).toBe('422 personal-name');
    expect(outcome(await offer(nthPassword(0)))).toBe('200');
    expect((await world.account(name)).password.historyCount).toBe(5);
  });

  it('can be read, newest first and a page at a time', async () => {
    const read = (query: string) =>
      world.must('GET', `/v1/accounts/history.backend/history?${query}`);
    const first = await read('limit=3');
    const second = await read(`limit=3&cursor=${first.next}`);
    const dates = [...first.items, ...second.items].map(({ setAt }) => setAt);
    expect([first.items.length, second.items.length, second.next]).toEqual([3, 2, null]);
    expect(dates).toEqual([...new Set(dates)].sort().reverse());
  });

  it('shows only those that are still refused, once the policy asks for fewer', async () => {
    const name = 'history.backend';
    const amend = (historySize: number) => world.amend({ historySize }, { reachesExisting: true });
    const shown = async () => [
      (await world.must('GET', `/v1/accounts/${name}/history`)).items.length,
      (await world.account(name)).password.historyCount,
      (await world.must('GET', `/v1/accounts?prefix=${name}`)).items[0].password.historyCount,
    ];
    await amend(2);
    expect(await shown()).toEqual([2, 2, 2]);
    await amend(5);
    expect(await shown()).toEqual([5, 5, 5]);
  });

  it('cannot be flushed by resets', async () => {
    await world.onboard('u2701');
    for (let resets = 0; resets < 5; resets++) await world.reset('u2701');
    const offer = await ROUTES.reset('u2701', PASSWORD);
    expect(outcome(await offer(PASSWORD))).toBe('422 reused');
    expect((await world.account('u2701')).password.historyCount).toBe(1);
  });
});

describe('rehashing', () => {
  it('follows a raised cost at the next use, moves no date and sends nothing', async () => {
    Object.assign(world.env, REAL_HASHING);
    await world.restart();
    await world.onboard('u2511');
    const before = await world.account('u2511');
    world.env.PASSLEDGER_ARGON2_PASSES = '3';
    await world.restart();
    world.clock.advance(2 * DAY);
    await world.settle();

    const useTwice = async () =>
      expect([await world.verify('u2511'), await world.verify('u2511')]).toEqual(['ok', 'ok']);
    expect(await world.mailsDuring(useTwice)).toEqual([]);
    expect((await world.events('u2511')).slice(-2).map(({ type }) => type)).toEqual([
      'PasswordChanged',
      'PasswordRehashed',
    ]);
    expect(await world.account('u2511')).toEqual(before);
    expect(outcome(await (await ROUTES.reset('u2511', PASSWORD))(PASSWORD))).toBe('422 reused');
  });
});
