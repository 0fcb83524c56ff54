import { DAY, HOUR } from '@passledger/domain';
import { inParallel, outcome, tally } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const ask = (accountName: string) =>
  world.call('POST', '/v1/recovery-requests', { accountName }, { key: null });
const open = (token: string) =>
  world.call('POST', '/v1/recovery-questions', { token }, { key: null });

async function forgetful(name: string, details = {}) {
  await world.onboard(name, details);
  world.clock.advance(DAY);
}

describe('clauses 15c and 29: self-service recovery', () => {
  it('answers alike for any name, and mails the recovery address of a real one', async () => {
    await forgetful('u1', { recoveryEmail: 'home@example.org' });
    await world.register('bare');
    const mails = await world.mailsDuring(async () => {
      const replies = await Promise.all(['u1', 'bare', 'ghost'].map(ask));
      expect(replies.map(({ status, body }) => [status, body])).toEqual(Array(3).fill([202, '']));
    });
    expect(mails).toMatchObject([
      { to: 'bare@example.edu', text: expect.not.stringContaining('/recover/') },
      { to: 'home@example.org', text: expect.stringContaining(`${world.url}/recover/`) },
    ]);
    expect(await world.verify('u1')).toBe('ok');
  });

  it('needs the link and the answers, and spends the link only on success', async () => {
    await forgetful('u2');
    const key = await world.session('u2');
    const token = await world.recoveryToken('u2');
    expect((await open(token)).body).toEqual({
      accountName: 'u2',
      questions: QUESTIONS.map(({ question }) => question),
    });
    expect([
      outcome(await world.recover('A'.repeat(32), nthPassword(1))),
      outcome(await world.recover(token, nthPassword(1), [])),
      outcome(await world.recover(token, nthPassword(1), QUESTIONS.slice(1))),
      outcome(await world.recover(token, 'Vx7-qLm')),
      outcome(await world.recover(token, PASSWORD)),
      outcome(await world.recover(token, nthPassword(1))),
      outcome(await world.recover(token, nthPassword(2))),
      outcome(await open(token)),
    ]).toEqual([
      '410 link-gone',
      '401 invalid-credentials',
      '401 invalid-credentials',
      '422 too-short',
      '422 reused',
      '200',
      '410 link-gone',
      '410 link-gone',
    ]);
    expect([await world.verify('u2'), await world.verify('u2', nthPassword(1))]).toEqual([
      'invalid',
      'ok',
    ]);
    expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
  });

  it('does not tell someone without the answers whether a password was used before', async () => {
    await forgetful('u3');
    expect(outcome(await world.recover(await world.recoveryToken('u3'), PASSWORD, []))).toBe(
      '401 invalid-credentials',
    );
  });

  it('helps with an expired password too', async () => {
    await world.onboard('u4');
    world.clock.advance(200 * DAY);
    expect(outcome(await world.recover(await world.recoveryToken('u4'), nthPassword(1)))).toBe(
      '200',
    );
  });

  it.each([
    ['link', (name: string) => ask(name)],
    ['password', (name: string) => world.change(name, PASSWORD, nthPassword(1))],
    ['reset', (name: string) => world.reset(name)],
    [
      'address',
      (name: string) => world.must('PATCH', `/v1/accounts/${name}`, { email: 'x@example.edu' }),
    ],
  ])('has its link killed by a newer %s', async (name, supersede) => {
    await forgetful(name);
    const token = await world.recoveryToken(name);
    await supersede(name);
    expect(outcome(await world.recover(token, nthPassword(2)))).toBe('410 link-gone');
  });

  it('has a link that lasts an hour, and is no claim link', async () => {
    await forgetful('u5');
    const token = await world.recoveryToken('u5');
    expect(outcome(await world.call('POST', '/v1/claims', { token }))).toBe('410 link-gone');
    world.clock.advance(HOUR - 1);
    expect(outcome(await open(token))).toBe('200');
    world.clock.advance(1);
    expect(outcome(await world.recover(token, nthPassword(1)))).toBe('410 link-gone');
  });

  it('cannot flood a mailbox: three links a day', async () => {
    await forgetful('u6');
    const events = await world.eventsDuring(() => inParallel(12, () => ask('u6')));
    expect(tally(events.map(({ type }) => type))).toEqual({
      RecoveryRequested: 3,
      RecoveryDeclined: 1,
    });
    const toOwner = async () =>
      (await world.mailsDuring(() => ask('u6'))).filter(({ to }) => to === 'u6@example.edu');
    await world.restart();
    world.clock.advance(DAY - 1);
    expect(await toOwner()).toEqual([]);
    world.clock.advance(1);
    expect(await toOwner()).toHaveLength(1);
  });

  it('tells an owner who cannot recover why, once a day, and the caller nothing', async () => {
    await forgetful('barred');
    await world.must('POST', '/v1/accounts/barred/suspension', { reason: 'Inquiry' });
    const told = async () => {
      const asking = async () =>
        expect(await ask('barred')).toMatchObject({ status: 202, body: '' });
      return (await world.mailsDuring(asking)).filter(({ to }) => to === 'barred@example.edu');
    };
    expect(await told()).toMatchObject([{ text: expect.stringContaining('suspended') }]);
    world.clock.advance(DAY - 1);
    expect(await told()).toEqual([]);
    world.clock.advance(1);
    expect(await told()).toHaveLength(1);
  });

  it('rests on the link alone where the policy has no questions, and the log says so', async () => {
    await world.amend({}, { preset: 'nist' });
    await forgetful('u7');
    expect(outcome(await world.recover(await world.recoveryToken('u7'), nthPassword(1), []))).toBe(
      '200',
    );
    expect((await world.must('GET', '/v1/audit/resets?account=u7')).items).toMatchObject([
      { kind: 'self-service', proof: { type: 'mailed-link' } },
    ]);
  });
});
