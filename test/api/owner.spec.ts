import { createHash } from 'node:crypto';
import { accounts, after, DAY, MINUTE } from '@passledger/domain';
import { breachesIn } from '../testing/breaches';
import { addressToken, setOwnAddress } from '../testing/own-address';
import { outcome } from '../testing/replies';
import { nthPassword, PASSWORD, QUESTIONS, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const portal = (key: string, method: string, path: string, body?: object) =>
  world.call(method, `/v1/portal/${path}`, body, { key });
const statuses = (...keys: string[]) =>
  Promise.all(keys.map(async (key) => (await portal(key, 'GET', 'session')).status));

describe("the owner's recovery address", () => {
  const addressOf = async (key: string) => (await portal(key, 'GET', 'details')).body.recoveryEmail;
  const propose = async (key: string, currentPassword?: string) =>
    outcome(
      await portal(key, 'POST', 'recovery-address', {
        address: 'new@example.org',
        currentPassword,
      }),
    );
  const confirm = async (key: string, token: string) =>
    outcome(await portal(key, 'POST', 'recovery-address/confirmation', { token }));

  it('changes with the link and their own session, and every address is told', async () => {
    const key = await world.onboard('own', { recoveryEmail: 'old@example.org' });
    const stranger = await world.onboard('stranger');
    const token = await addressToken(world, key, 'own@example.org');
    expect([await confirm(stranger, token), await addressOf(key)]).toEqual([
      '410 link-gone',
      'old@example.org',
    ]);
    const mails = await world.mailsDuring(async () =>
      expect(await confirm(key, token)).toBe('204'),
    );
    expect(mails.map(({ to }) => to)).toEqual([
      'old@example.org',
      'own@example.edu',
      'own@example.org',
    ]);
    expect([await confirm(key, token), await addressOf(key)]).toEqual([
      '410 link-gone',
      'own@example.org',
    ]);
  });

  it('needs the password, unless that was chosen a moment ago', async () => {
    const key = await world.onboard('a2');
    expect(await propose(key)).toBe('202');
    world.clock.advance(10 * MINUTE);
    expect([await propose(key), await propose(key, 'wrong'), await propose(key, PASSWORD)]).toEqual(
      ['400 invalid-request', '401 invalid-credentials', '202'],
    );
  });

  it('is closed to an issued password and to staff', async () => {
    await world.register('a3');
    const issued = await world.issue('a3');
    expect(await propose(await world.session('a3', issued), issued)).toBe('409 steps-pending');
    expect(await propose(await world.staff('a4', 'viewer'), PASSWORD)).toBe('403 forbidden');
  });

  it("goes with a compromise, so that the reset does not reach a thief's mailbox", async () => {
    await setOwnAddress(world, await world.onboard('a5'), 'thief@example.org');
    await world.must('POST', '/v1/accounts/a5/compromise-reports', {
      reason: 'Phished',
      revoke: true,
    });
    const mails = await world.mailsDuring(() => world.reset('a5'));
    expect(mails.map(({ to }) => to)).toEqual(['a5@example.edu', 'a5@example.edu']);
  });

  it('goes without undoing a change of mail address that crosses the report', async () => {
    await setOwnAddress(world, await world.onboard('a6'), 'thief@example.org');
    const { secrets } = world.ledger;
    const write = secrets.write.bind(secrets);
    const crossing = jest.spyOn(secrets, 'write').mockImplementation(async (stream, ...rest) => {
      await write(stream, ...rest);
      if (rest[0].kind !== 'contact') return;
      crossing.mockRestore();
      await world.must('PATCH', '/v1/accounts/a6', { email: 'a6-moved@example.edu' });
    });
    await world.must('POST', '/v1/accounts/a6/compromise-reports', { reason: 'Phished' });
    const { email, recoveryEmail } = await world.must('GET', '/v1/accounts/a6/details');
    expect([email, recoveryEmail ?? null]).toEqual(['a6-moved@example.edu', null]);
  });
});

it.each([
  ['address', 'POST', 'recovery-address', { address: 'flood@example.org' }, 10, '202'],
  // Onboarding has set them once.
  ['questions', 'PUT', 'security-questions', { questions: QUESTIONS }, 9, '204'],
])(
  'limits a day to ten changes of %s, and their mail',
  async (name, method, path, body, left, done) => {
    await world.onboard(name);
    const change = async () =>
      outcome(
        await portal(await world.session(name), method, path, {
          ...body,
          currentPassword: PASSWORD,
        }),
      );
    for (let n = 0; n < left; n++) expect(await change()).toBe(done);
    expect(
      await world.mailsDuring(async () => expect(await change()).toBe('429 rate-limited')),
    ).toEqual([]);
    world.clock.advance(DAY);
    expect(await change()).toBe(done);
  },
);

describe('sessions', () => {
  const listed = async (key: string) => (await portal(key, 'GET', 'sessions?limit=100')).body.items;

  it('are listed without their tokens, and ended one by one or all but this', async () => {
    const first = await world.onboard('s1');
    world.clock.advance(1);
    const second = await world.session('s1');
    world.clock.advance(1);
    const third = await world.session('s1');
    const items = await listed(first);
    expect(items.map(({ current }) => current)).toEqual([false, false, true]);
    expect(items[0]).toMatchObject({ openedAt: world.clock.now(), address: '127.0.0.1' });
    expect(JSON.stringify(items)).not.toContain(third.slice(-32));

    const end = async (key: string) =>
      outcome(await portal(key, 'DELETE', `sessions/${items[0].id}`));
    expect([await end(await world.onboard('s2')), await end(first)]).toEqual([
      '404 not-found',
      '204',
    ]);
    expect(await statuses(first, second, third)).toEqual([200, 200, 401]);
    await portal(first, 'DELETE', 'sessions');
    expect(await statuses(first, second)).toEqual([200, 401]);
  });

  it('number fifty at most: one more ends the one that was idle longest', async () => {
    const busy = await world.onboard('s3');
    const keys = [];
    for (let n = 0; n < 49; n++) {
      world.clock.advance(2000);
      keys.push(await world.session('s3'));
    }
    expect(await listed(busy)).toHaveLength(50);
    const last = await world.session('s3');
    expect(await listed(last)).toHaveLength(50);
    expect(await statuses(busy, keys[0], keys[1], last)).toEqual([200, 401, 200, 200]);
  });

  it('go on working as the first release stored them', async () => {
    await world.onboard('s4');
    const { keyring, vault } = world.ledger;
    const { state } = (await world.ledger.load(accounts, 's4')) as any;
    const [key, now] = [`pls_${'a'.repeat(32)}`, world.clock.now()];
    const value = {
      accountName: 's4',
      epoch: state.sessionEpoch,
      restricted: false,
      systemsRefusing: [],
      openedAt: now,
      seenAt: now,
    };
    const entry = {
      id: keyring.idFor('session', key),
      owner: 'account-s4',
      value,
      discardAt: after(now, DAY),
    };
    await vault.put('sessions', entry, 'new');

    for (let n = 0; n < 3; n++) {
      world.clock.advance(10 * MINUTE);
      expect(await statuses(key)).toEqual([200]);
    }
    await portal(key, 'DELETE', 'session');
    expect(await statuses(key)).toEqual([401]);
  });
});

describe('an owner is found', () => {
  const opens = async (typed: string) => (await world.signIn(typed)).status === 201;

  it('by either address in any case, and by a name in full-width letters', async () => {
    await world.onboard('f1', { recoveryEmail: 'Ada@example.org' });
    for (const typed of ['F1', 'ｆ１', 'f1@example.edu', 'ada@EXAMPLE.org'])
      expect([typed, await opens(typed)]).toEqual([typed, true]);
    const ask = () =>
      world.must('POST', '/v1/recovery-requests', { accountName: 'f1@example.edu' });
    expect(await world.mailsDuring(ask)).toMatchObject([{ subject: 'Recover your password' }]);
  });

  it('with one count of failures, however they are named', async () => {
    for (let n = 0; n < 10; n++) await world.signIn(n % 2 ? 'ｆ１' : 'f1@example.edu', 'wrong');
    expect(await opens('f1')).toBe(false);
  });

  it('by no address that two accounts share, or that they no longer have', async () => {
    for (const name of ['f2', 'f3'])
      await world.onboard(name, { recoveryEmail: 'family@example.org' });
    await world.must('PATCH', '/v1/accounts/f2', { email: 'moved@example.edu' });
    expect([
      await opens('family@example.org'),
      await opens('f2@example.edu'),
      await opens('moved@example.edu'),
    ]).toEqual([false, false, true]);
  });
});

describe('start and end dates', () => {
  const verdict = (accountName: string, password = PASSWORD) =>
    world.must('POST', '/v1/verifications', { accountName, password });

  it('open systems from the one until the other, and the portal beforehand', async () => {
    const [startsAt, endsAt] = [1, 2].map((days) => after(world.clock.now(), days * DAY));
    await world.onboard('d1', { startsAt, endsAt });
    expect(await world.account('d1')).toMatchObject({ startsAt, endsAt });
    for (const [time, expected] of [
      [after(startsAt, -1), { result: 'suspended', reason: 'not-started' }],
      [startsAt, { result: 'ok' }],
      [after(endsAt, -1), { result: 'ok' }],
      [endsAt, { result: 'suspended', reason: 'ended' }],
    ] as const) {
      world.clock.set(time);
      expect([await verdict('d1'), await verdict('d1', 'wrong')]).toEqual([
        expected,
        { result: 'invalid' },
      ]);
    }
  });

  it('shut the portal at the end, and reopen it but not its sessions when the date moves', async () => {
    const key = await world.onboard('d2', { endsAt: after(world.clock.now(), MINUTE) });
    world.clock.advance(MINUTE);
    expect([await statuses(key), (await world.signIn('d2')).status]).toEqual([[401], 401]);
    await world.must('PATCH', '/v1/accounts/d2', { endsAt: null });
    expect([await statuses(key), (await world.signIn('d2')).status]).toEqual([[401], 201]);
  });

  it('must be in order, and be dates', async () => {
    const now = world.clock.now();
    for (const dates of [
      { startsAt: now, endsAt: now },
      { endsAt: 'soon' },
      { endsAt: '2026-02-30T00:00:00Z' },
    ])
      expect(await world.call('PATCH', '/v1/accounts/d2', dates)).toMatchObject({
        status: 400,
        body: { field: 'endsAt' },
      });
  });
});

describe('an imported password', () => {
  async function bring(accountName: string, password: string) {
    const salt = Buffer.from('seasalt!');
    const digest = createHash('sha1').update(password).update(salt).digest();
    const passwordHash = `{SSHA}${Buffer.concat([digest, salt]).toString('base64')}`;
    const account = {
      accountName,
      email: `${accountName}@example.edu`,
      passwordHash,
      passwordChangedAt: world.clock.now(),
    };
    const { items } = await world.must('POST', '/v1/imports', { accounts: [account] });
    expect(items).toEqual([{ outcome: 'imported' }]);
    return world.mailsDuring(async () => {
      for (let use = 0; use < 2; use++)
        expect(await world.verify(accountName, password)).toBe('ok');
    });
  }

  it('that falls short works for 30 days from its first use, of which the owner is told once', async () => {
    expect(await bring('i1', 'sunshine')).toMatchObject([
      { subject: 'Your password must be changed' },
    ]);
    world.clock.advance(30 * DAY - 1);
    expect(await world.verify('i1', 'sunshine')).toBe('ok');
    world.clock.advance(1);
    expect(await world.verify('i1', 'sunshine')).toBe('expired');
  });

  it('that falls short can be changed at once', async () => {
    await bring('i2', 'sunshine');
    expect(outcome(await world.change('i2', 'sunshine', nthPassword(1)))).toBe('200');
  });

  it('that meets the standard keeps its life', async () => {
    expect(await bring('i3', PASSWORD)).toEqual([]);
    expect((await world.account('i3')).password.expiresAt).toBe(
      after(world.clock.now(), 180 * DAY),
    );
  });
});

it('leaves a log that passes the audit', async () => expect(await breachesIn(world)).toEqual([]));
