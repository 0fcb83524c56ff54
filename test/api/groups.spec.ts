import { after, DAY } from '@passledger/domain';
import { inParallel, outcome, tally } from '../testing/replies';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const justification = 'The microscope knows one login';

/** A group of two, `NAME.a` and `NAME.b`. */
async function create(name: string) {
  const members = [`${name}.a`, `${name}.b`];
  await Promise.all(members.map((member) => world.onboard(member)));
  return world.must('POST', '/v1/groups', { name, justification, members });
}

async function collect(name: string, member: string) {
  const path = `/v1/portal/groups/${name}/collection`;
  return world.call(
    'POST',
    path,
    { currentPassword: PASSWORD },
    { key: await world.session(member) },
  );
}

const verify = async (name: string, password: string) =>
  (await world.must('POST', `/v1/groups/${name}/verifications`, { password })).result;

describe('clause 20: a group password', () => {
  it('needs a justification and real members, and cannot be chosen', async () => {
    for (const fault of [
      { justification: undefined },
      { members: ['ghost'] },
      { password: PASSWORD },
    ]) {
      const body = { name: 'lab', justification, ...fault };
      expect(outcome(await world.call('POST', '/v1/groups', body))).toBe('400 invalid-request');
    }
    expect(await create('lab')).toEqual({ name: 'lab' });
    expect(await world.must('GET', '/v1/groups/lab')).toEqual({
      name: 'lab',
      justification,
      members: [
        { accountName: 'lab.a', collected: false },
        { accountName: 'lab.b', collected: false },
      ],
      password: { setAt: world.clock.now(), expiresAt: after(world.clock.now(), 180 * DAY) },
    });
  });

  it('is collected once by each member, even in a race, and each collection is logged', async () => {
    await create('desk');
    const events = await world.eventsDuring(async () => {
      const first = await inParallel(4, () => collect('desk', 'desk.a'));
      expect(tally(first.map(outcome))).toEqual({ 200: 1, '409 already-collected': 3 });
      const { password } = (await collect('desk', 'desk.b')).body;
      expect(first.map(({ body }) => body.password).filter(Boolean)).toEqual([password]);
      expect(await verify('desk', password)).toBe('ok');
    });
    expect(events).toMatchObject([
      { type: 'GroupPasswordCollected', actor: { name: 'desk.a' } },
      { type: 'GroupPasswordCollected', actor: { name: 'desk.b' } },
    ]);
  });

  it('is kept from anyone else until they are added', async () => {
    await create('kiosk');
    await world.onboard('outsider');
    expect(outcome(await collect('kiosk', 'outsider'))).toBe('404 not-found');
    const add = () => world.must('PUT', '/v1/groups/kiosk/members/outsider', {});
    expect(await world.mailsDuring(add)).toMatchObject([{ to: 'outsider@example.edu' }]);
    expect(outcome(await collect('kiosk', 'outsider'))).toBe('200');
  });

  it.each<[string, string, string, object?]>([
    ['leaves', 'DELETE', '/v1/groups/leaves/members/leaves.a'],
    ['suspended', 'POST', '/v1/accounts/suspended.a/suspension', { reason: 'Inquiry' }],
    ['phished', 'POST', '/v1/accounts/phished.a/compromise-reports', { reason: 'Phished' }],
    ['ended', 'PATCH', '/v1/accounts/ended.a', { endsAt: '2026-01-01T00:00:00Z' }],
    ['erased', 'DELETE', '/v1/accounts/erased.a'],
  ])(
    'stops working at once and is replaced, for a member who is gone: %s',
    async (name, ...request) => {
      await create(name);
      const key = await world.session(`${name}.a`);
      const { password: old } = (await collect(name, `${name}.a`)).body;
      const mails = await world.mailsDuring(async () => {
        await world.must(request[0], request[1], request[2]);
        expect(await verify(name, old)).not.toBe('ok');
      });
      expect(mails.map(({ to }) => to)).toContain(`${name}.b@example.edu`);
      expect(await verify(name, old)).toBe('invalid');
      expect(await verify(name, (await collect(name, `${name}.b`)).body.password)).toBe('ok');

      const path = `/v1/portal/groups/${name}/collection`;
      const { status } = await world.call('POST', path, { currentPassword: PASSWORD }, { key });
      expect([401, 403, 404]).toContain(status);
    },
  );

  it.each([
    ['is suspended from named systems', 'barred', 'a/suspension', { systems: ['lab'] }],
    ['has not collected it and is compromised', 'spared', 'b/compromise-reports', {}],
  ])('stays when a member %s', async (_, name, path, more) => {
    await create(name);
    const { password } = (await collect(name, `${name}.a`)).body;
    await world.must('POST', `/v1/accounts/${name}.${path}`, { reason: 'Inquiry', ...more });
    await world.settle();
    expect(await verify(name, password)).toBe('ok');
  });

  it('loses a member on their end date, for good', async () => {
    await create('term');
    const { password } = (await collect('term', 'term.a')).body;
    await world.must('PATCH', '/v1/accounts/term.a', { endsAt: after(world.clock.now(), DAY) });
    world.clock.advance(DAY - 1);
    expect(await verify('term', password)).toBe('ok');
    world.clock.advance(1);
    expect(await verify('term', password)).not.toBe('ok');
    await world.settle();
    await world.must('PATCH', '/v1/accounts/term.a', { endsAt: null });
    expect((await world.must('GET', '/v1/groups/term')).members).toMatchObject([
      { accountName: 'term.b' },
    ]);
  });

  it('locks after ten wrong guesses', async () => {
    await create('door');
    const { password } = (await collect('door', 'door.a')).body;
    expect(tally(await inParallel(12, () => verify('door', 'wrong')))).toEqual({
      invalid: 10,
      locked: 2,
    });
    expect(await verify('door', password)).toBe('locked');
  });

  it('is destroyed when the group is closed', async () => {
    await create('club');
    const { password } = (await collect('club', 'club.a')).body;
    expect(await world.vaultOf('group-club')).toEqual(['group-copy', 'hash', 'note']);
    await world.must('DELETE', '/v1/groups/club');
    expect(await verify('club', password)).toBe('invalid');
    expect(await world.vaultOf('group-club')).toEqual(['note']);
  });

  it("is replaced no later than a user's password would expire", async () => {
    await create('old');
    const { password } = (await collect('old', 'old.a')).body;
    world.clock.advance(180 * DAY - 1);
    expect(await verify('old', password)).toBe('ok');
    world.clock.advance(1);
    expect(await verify('old', password)).not.toBe('ok');
    await world.settle();
    expect(await verify('old', password)).toBe('invalid');
    expect((await world.must('GET', '/v1/groups/old')).password.setAt).toBe(world.clock.now());
  });
});
