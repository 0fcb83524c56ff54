import { DAY } from '@passledger/domain';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => {
  world = await World.start({ PASSLEDGER_SECURITY_MAILBOX: 'cert@example.edu' });
  await world.register('boss');
});
afterAll(() => world.destroy());

const reason = 'Typed into a phishing page';
const report = (name: string, more = {}) =>
  world.must('POST', `/v1/accounts/${name}/compromise-reports`, { reason, ...more });

describe('clauses 3 and 9: a compromise', () => {
  it('ends security answers that were set with the password, of which the owner was told', async () => {
    const key = await world.onboard('phished');
    const questions = QUESTIONS.map(({ question }) => ({ question, answer: 'the thief knows' }));
    const update = () =>
      world.must(
        'PUT',
        '/v1/portal/security-questions',
        { questions, currentPassword: PASSWORD },
        { key },
      );
    expect(await world.mailsDuring(update)).toMatchObject([
      { to: 'phished@example.edu', subject: 'Your security questions were changed' },
    ]);
    await report('phished');
    const proof = { type: 'challenge', answers: questions };
    expect(
      outcome(await world.call('POST', '/v1/accounts/phished/assisted-reset', { proof })),
    ).toBe('403 proof-rejected');
  });

  it.each([
    [
      'owner',
      (key: string) => world.must('POST', '/v1/portal/compromise-reports', { reason }, { key }),
    ],
    ['team', () => report('team')],
  ])(
    'reported by the %s closes systems and sessions, and demands a change at once',
    async (name, tell) => {
      const key = await world.onboard(name, { supervisor: 'boss' });
      const mails = await world.mailsDuring(() => tell(key));
      expect(mails.map(({ to }) => to)).toEqual(
        ['boss', 'cert', name].map((each) => `${each}@example.edu`),
      );
      for (const { text } of mails) expect(text).toContain(name);

      expect(await world.verify(name)).toBe('change-required');
      expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
      expect((await world.signIn(name)).body.pending).toEqual(['change-password']);
      expect(outcome(await world.change(name, PASSWORD, PASSWORD))).toBe('422 reused');
      expect(outcome(await world.change(name, PASSWORD, nthPassword(1)))).toBe('200');
      expect(await world.verify(name, nthPassword(1))).toBe('ok');
    },
  );

  it('with revocation leaves only an assisted reset', async () => {
    await world.onboard('u1');
    const token = await world.recoveryToken('u1');
    await report('u1', { revoke: true });
    expect((await world.account('u1')).password.state).toBe('revoked');
    expect(await world.verify('u1')).toBe('invalid');
    expect([
      outcome(await world.signIn('u1')),
      outcome(await world.change('u1', PASSWORD, nthPassword(1))),
      outcome(await world.recover(token, nthPassword(1))),
      outcome(await world.call('POST', '/v1/accounts/u1/initial-password', {})),
    ]).toEqual([
      '401 invalid-credentials',
      '401 invalid-credentials',
      '410 link-gone',
      '409 already-chosen',
    ]);
    const ask = () => world.must('POST', '/v1/recovery-requests', { accountName: 'u1' });
    expect(await world.mailsDuring(ask)).toMatchObject([
      { subject: 'Your password cannot be recovered by mail' },
    ]);

    const temporary = await world.reset('u1');
    const key = await world.session('u1', temporary);
    // The answers ended with the revocation.
    await world.must('PUT', '/v1/portal/security-questions', { questions: QUESTIONS }, { key });
    const choose = async (newPassword: string) =>
      outcome(await world.call('POST', '/v1/portal/password', { newPassword }, { key }));
    expect([await choose(PASSWORD), await choose(nthPassword(1))]).toEqual(['422 reused', '200']);
  });

  it('with revocation kills a link that is still waiting', async () => {
    await world.register('u2');
    await world.must('POST', '/v1/accounts/u2/initial-password', {});
    const token = await world.linkToken('u2');
    await report('u2', { revoke: true });
    expect(outcome(await world.call('POST', '/v1/claims', { token }))).toBe('410 link-gone');
  });

  it('cannot be made a revocation by the owner', async () => {
    const key = await world.onboard('u3');
    const body = { reason, revoke: true };
    expect((await world.call('POST', '/v1/portal/compromise-reports', body, { key })).status).toBe(
      400,
    );
  });

  it('lists the working keys that the person made, in the answer and to security', async () => {
    const key = await world.staff('maker', 'admin');
    const make = (name: string) =>
      world.must('POST', '/v1/clients', { name, roles: ['viewer'] }, { key });
    const [kept, dropped] = [await make('Kept'), await make('Dropped')];
    await world.keyFor('Unrelated', 'viewer');
    await world.must('DELETE', `/v1/clients/${dropped.id}`);
    const [toSecurity] = await world.mailsDuring(async () =>
      expect(await report('maker')).toEqual({
        accountName: 'maker',
        keysMade: [{ client: kept.id, name: 'Kept' }],
      }),
    );
    expect(toSecurity).toMatchObject({
      to: 'cert@example.edu',
      text: expect.stringContaining(kept.id),
    });
  });

  it("is no way round the history, however often it is the owner's own report", async () => {
    await world.onboard('cycler');
    let present = PASSWORD;
    const reportOwn = async () =>
      world.call(
        'POST',
        '/v1/portal/compromise-reports',
        { reason },
        { key: await world.session('cycler', present) },
      );
    for (let round = 0; round < 10; round++) {
      expect(outcome(await reportOwn())).toBe('201');
      expect(outcome(await world.change('cycler', present, PASSWORD))).toBe('422 reused');
      await world.choose('cycler', present, (present = nthPassword(round)));
    }
    const mails = await world.mailsDuring(async () => {
      const refused = await reportOwn();
      expect([outcome(refused), refused.headers.get('retry-after')]).toEqual([
        '429 rate-limited',
        '86400',
      ]);
    });
    expect(mails).toEqual([]);
    world.clock.advance(DAY);
    expect(outcome(await reportOwn())).toBe('201');
  });

  it('can cover a list of accounts, with an outcome for each', async () => {
    for (const name of ['u4', 'u5', 'gone']) await world.onboard(name);
    await world.must('DELETE', '/v1/accounts/gone');
    const accountNames = ['u4', 'ghost', 'gone', 'U5', 'U4'];
    const mails = await world.mailsDuring(async () => {
      const { items } = await world.must('POST', '/v1/compromise-reports', {
        accountNames,
        reason,
        revoke: true,
      });
      expect(items).toEqual([
        { accountName: 'u4', outcome: 'reported' },
        { accountName: 'ghost', outcome: 'not-found' },
        { accountName: 'gone', outcome: 'closed' },
        { accountName: 'u5', outcome: 'reported' },
      ]);
    });
    expect(mails.map(({ to }) => to.split('@')[0])).toEqual(['cert', 'cert', 'u4', 'u5']);
    expect([await world.verify('u4'), await world.verify('u5')]).toEqual(['invalid', 'invalid']);
  });
});

it("mails security about a new administrator's key, without the key, and about no other", async () => {
  expect(await world.mailsDuring(() => world.keyFor('Desk', 'helpdesk'))).toEqual([]);
  let key = '';
  const mails = await world.mailsDuring(async () => (key = await world.keyFor('Spare', 'admin')));
  expect(mails).toMatchObject([{ to: 'cert@example.edu', text: expect.stringContaining('Spare') }]);
  expect(mails[0].text).not.toContain(key);
});
