import { after, HOUR } from '@passledger/domain';
import { inParallel, outcome } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const reset = (name: string, proof?: object) =>
  world.call('POST', `/v1/accounts/${name}/assisted-reset`, { proof });

describe('clause 15: an assisted reset needs proof', () => {
  beforeAll(() => world.onboard('u1501', { supervisor: 'boss' }));

  it.each([
    [undefined],
    [{}],
    [{ type: 'trust-me' }],
    [{ type: 'photo-id' }],
    [{ type: 'photo-id', reference: ' ' }],
    [{ type: 'supervisor' }],
    [{ type: 'challenge' }],
    [{ type: 'photo-id', reference: 'Passport', supervisor: 'boss' }],
  ])('is not given by %j', async (proof) => {
    expect(outcome(await reset('u1501', proof))).toBe('400 invalid-request');
    expect(await world.verify('u1501')).toBe('ok');
  });

  it("takes photo ID, and keeps the operator's note for the auditor", async () => {
    await world.onboard('u1502');
    const { status, body } = await reset('u1502', { type: 'photo-id', reference: 'Passport N12' });
    expect([status, body]).toEqual([201, { expiresAt: after(world.clock.now(), 24 * HOUR) }]);
    const [{ proof }] = (await world.must('GET', '/v1/audit/resets?account=u1502')).items;
    expect(await world.must('GET', `/v1/accounts/u1502/notes/${proof.noteId}`)).toEqual({
      text: 'Passport N12',
    });
    expect((await world.call('GET', `/v1/accounts/u1501/notes/${proof.noteId}`)).status).toBe(404);
  });

  it('takes only the supervisor on record', async () => {
    const vouch = async (supervisor: string) =>
      outcome(await reset('u1503', { type: 'supervisor', supervisor }));
    await world.onboard('u1503');
    expect(await vouch('boss')).toBe('403 proof-rejected');
    await world.must('PATCH', '/v1/accounts/u1503', { supervisor: 'boss' });
    expect(await vouch('u1501')).toBe('403 proof-rejected');
    expect(await world.verify('u1503')).toBe('ok');
    expect(await vouch('BOSS')).toBe('201');
  });

  it('takes the answers in any case, spacing and order', async () => {
    await world.onboard('u1504');
    const answers = QUESTIONS.toReversed().map(({ question, answer }) => ({
      question,
      answer: ` ${answer.toUpperCase().replace(' ', '').replace(' ', '   ')} `,
    }));
    expect(outcome(await reset('u1504', { type: 'challenge', answers }))).toBe('201');
  });

  it.each([
    ['one is wrong', [...QUESTIONS.slice(1), { ...QUESTIONS[0], answer: 'Elsewhere' }]],
    ['one is missing', QUESTIONS.slice(1)],
    ['one is given three times', Array(3).fill(QUESTIONS[0])],
    ['there are none', []],
  ])('rejects answers when %s', async (_, answers) => {
    const events = await world.eventsDuring(async () =>
      expect(outcome(await reset('u1501', { type: 'challenge', answers }))).toBe(
        '403 proof-rejected',
      ),
    );
    expect(events.map(({ type }) => type)).toEqual(['AttemptFailed']);
  });

  it('rejects any answers for an account that has no questions', async () => {
    await world.register('u1505');
    for (const answers of [[], QUESTIONS]) {
      expect(outcome(await reset('u1505', { type: 'challenge', answers }))).toBe(
        '403 proof-rejected',
      );
    }
  });
});

describe('clause 28: the temporary password', () => {
  it('ends the old password, every session and a lock at once', async () => {
    const key = await world.onboard('u2801');
    await inParallel(10, () => world.verify('u2801', 'wrong'));
    expect((await world.account('u2801')).locked).toBe(true);
    await reset('u2801', { type: 'photo-id', reference: 'Passport' });
    expect(await world.account('u2801')).toMatchObject({
      locked: false,
      password: { state: 'temporary' },
    });
    expect(await world.verify('u2801', PASSWORD)).toBe('invalid');
    expect((await world.call('GET', '/v1/portal/session', undefined, { key })).status).toBe(401);
  });

  it('opens the portal exactly once, and no other system', async () => {
    await world.onboard('u2802');
    const temporary = await world.reset('u2802');
    expect(await world.verify('u2802', temporary)).toBe('change-required');
    expect(outcome(await world.change('u2802', temporary, nthPassword(1)))).toBe(
      '409 chosen-passwords-only',
    );

    const { token: key, pending } = (await world.signIn('u2802', temporary)).body;
    expect(pending).toEqual(['change-password']);
    expect(outcome(await world.signIn('u2802', temporary))).toBe('401 invalid-credentials');
    expect(await world.verify('u2802', temporary)).toBe('invalid');

    const choose = async (newPassword: string) =>
      outcome(await world.call('POST', '/v1/portal/password', { newPassword }, { key }));
    expect(await choose(temporary)).toBe('422 reused');
    expect(await choose(nthPassword(1))).toBe('200');
  });

  it('lasts 24 hours', async () => {
    await inParallel(2, (n) => world.onboard(`u281${n}`));
    const [early, late] = await inParallel(2, (n) => world.reset(`u281${n}`));
    world.clock.advance(24 * HOUR - 1);
    expect(outcome(await world.signIn('u2810', early))).toBe('201');
    world.clock.advance(1);
    expect(outcome(await world.signIn('u2811', late))).toBe('401 invalid-credentials');
    expect(outcome(await world.change('u2811', late, nthPassword(1)))).toMatch(/^40[19] /);
    expect((await world.account('u2811')).password.state).toBe('expired');
  });
});
