import { execFileSync, spawnSync } from 'node:child_process';
import { after, DAY, HOUR, MINUTE } from '@passledger/domain';
import { codeAt, enrol, signInWith, STEP } from '../testing/authenticator';
import { breachesIn } from '../testing/breaches';
import { inParallel, outcome, tally } from '../testing/replies';
import { PASSWORD, World } from '../testing/world';

let world: World;
beforeAll(async () => (world = await World.start()));
afterAll(() => world.destroy());

const [WRONG, NEEDED] = ['401 invalid-credentials', '401 second-factor-required'];
const enrolled = async (name: string) => enrol(world, await world.onboard(name));
const signIn = async (name: string, code?: string, password?: string) =>
  outcome(await signInWith(world, name, code, password));
const portal = (key: string, method: string, path: string, body?: object) =>
  world.call(method, `/v1/portal/${path}`, body, { key });
const begin = (key: string, proof: object = { currentPassword: PASSWORD }) =>
  portal(key, 'POST', 'authenticator', proof);
const confirm = (key: string, code: string) =>
  portal(key, 'POST', 'authenticator/confirmation', { code });
const subjectsDuring = async (action: () => Promise<unknown>) =>
  (await world.mailsDuring(action)).map(({ subject }) => subject);

describe('enrolling an app', () => {
  it('takes the password and a first code, gives ten recovery codes, and is mailed', async () => {
    const key = await world.onboard('e1');
    expect([
      outcome(await begin(key, {})),
      outcome(await begin(key, { currentPassword: 'wrong' })),
    ]).toEqual(['400 invalid-request', WRONG]);
    const { secret, uri } = (await begin(key)).body;
    expect(secret).toMatch(/^[A-Z2-7]{32}$/);
    expect(uri).toMatch(/^otpauth:\/\/totp\/Passledger:e1\?/);
    expect(Object.fromEntries(new URL(uri).searchParams)).toEqual({
      secret,
      issuer: 'Passledger',
      algorithm: 'SHA1',
      digits: '6',
      period: '30',
    });
    expect([outcome(await confirm(key, 'abcdef')), await signIn('e1')]).toEqual([WRONG, '201']);

    const code = codeAt(secret, world.clock.now());
    const subjects = await subjectsDuring(async () => {
      const replies = await inParallel(3, () => confirm(key, code));
      expect(tally(replies.map(outcome))).toEqual({ 200: 1, '410 link-gone': 2 });
      expect(new Set(replies.flatMap(({ body }) => body.recoveryCodes ?? [])).size).toBe(10);
    });
    expect(subjects).toEqual(['A second factor was added']);
    expect([await signIn('e1'), await signIn('e1', code)]).toEqual([NEEDED, WRONG]);
  });

  it('must be finished in the same session, within 15 minutes', async () => {
    const key = await world.onboard('e2');
    const { secret } = (await begin(key)).body;
    const finish = async (key: string) =>
      outcome(await confirm(key, codeAt(secret, world.clock.now())));
    expect(await finish(await world.session('e2'))).toBe('410 link-gone');
    world.clock.advance(15 * MINUTE);
    expect(await finish(key)).toBe('410 link-gone');
  });

  it('is closed to an issued password', async () => {
    await world.register('e3');
    const currentPassword = await world.issue('e3');
    expect(
      outcome(await begin(await world.session('e3', currentPassword), { currentPassword })),
    ).toBe('409 steps-pending');
  });

  it('ends the other sessions for good', async () => {
    const other = await world.onboard('e4');
    const { key, next } = await enrol(world, await world.session('e4'));
    const status = async () => (await portal(other, 'GET', 'session')).status;
    expect(await status()).toBe(401);
    const [{ id }] = (await portal(key, 'GET', 'second-factors')).body.factors;
    await world.must(
      'DELETE',
      `/v1/portal/second-factors/${id}`,
      { currentPassword: PASSWORD, code: next() },
      { key },
    );
    expect(await status()).toBe(401);
  });

  it('in place of another takes a present factor, and ends the old app and its codes', async () => {
    const old = await enrolled('e5');
    expect(outcome(await begin(old.key))).toBe(NEEDED);
    expect(outcome(await begin(old.key, { currentPassword: PASSWORD, code: old.code() }))).toBe(
      WRONG,
    );
    const app = await enrol(world, old.key, { code: old.next() });
    expect([
      await signIn('e5', old.next()),
      await signIn('e5', old.recoveryCodes[0]),
      await signIn('e5', app.next()),
    ]).toEqual([WRONG, WRONG, '201']);
  });
});

it('removes a factor for the password and a present factor, and mails that', async () => {
  const { key, next } = await enrolled('gone');
  const [{ id }] = (await portal(key, 'GET', 'second-factors')).body.factors;
  const remove = async (proof: object) =>
    outcome(await portal(key, 'DELETE', `second-factors/${id}`, proof));
  expect(await remove({ currentPassword: PASSWORD })).toBe(NEEDED);
  expect(await remove({ currentPassword: 'wrong', code: next() })).toBe(WRONG);
  expect(await subjectsDuring(() => remove({ currentPassword: PASSWORD, code: next() }))).toEqual([
    'A second factor was removed',
  ]);
  expect(await signIn('gone')).toBe('201');
  expect(await world.vaultOf('account-gone')).not.toContain('recovery-codes');
});

describe('a code', () => {
  it('is asked of a right password only, and is not spent by a wrong one', async () => {
    const code = (await enrolled('c1')).next();
    const unknown = await signInWith(world, 'ghost');
    for (const given of [undefined, code])
      expect((await signInWith(world, 'c1', given, 'wrong')).body).toEqual(unknown.body);
    expect((await signInWith(world, 'c1', 'abcdef')).body).toEqual(unknown.body);
    expect([await signIn('c1'), await signIn('c1', code)]).toEqual([NEEDED, '201']);
  });

  it('works once, also in a race and after a restart', async () => {
    const code = (await enrolled('c2')).next();
    expect(tally(await inParallel(6, () => signIn('c2', code)))).toEqual({ 201: 1, [WRONG]: 5 });
    await world.restart();
    expect(await signIn('c2', code)).toBe(WRONG);
  });

  it('may be a step early or late, but none before one that was used', async () => {
    const { secret } = await enrolled('c3');
    world.clock.advance(10 * STEP);
    const results = [];
    for (const steps of [-2, 2, -1, 1, 0])
      results.push(await signIn('c3', codeAt(secret, after(world.clock.now(), steps * STEP))));
    expect(results).toEqual([WRONG, WRONG, '201', '201', WRONG]);
  });

  it('may be typed with a space, or in full-width digits', async () => {
    const { next } = await enrolled('c4');
    const wide = (digit: string) => String.fromCharCode(0xff10 + Number(digit));
    expect([
      await signIn('c4', next().replace(/^.../, '$& ')),
      await signIn('c4', next().replace(/\d/g, wide)),
    ]).toEqual(['201', '201']);
  });

  it('has a count of its own, which the right password does not clear', async () => {
    const { next } = await enrolled('c5');
    const mails = await world.mailsDuring(() => inParallel(14, () => signIn('c5', 'abcdef')));
    expect(mails).toMatchObject([{ text: expect.stringContaining('had your password') }]);
    expect((await world.events('c5')).filter(({ type }) => type === 'AttemptFailed')).toHaveLength(
      10,
    );
    expect([await signIn('c5'), await signIn('c5', next()), await world.verify('c5')]).toEqual([
      NEEDED,
      WRONG,
      'ok',
    ]);
    world.clock.advance(15 * MINUTE);
    expect(await signIn('c5', next())).toBe('201');
  });

  it('is no guess when it is sent again, even after its time or after a newer one', async () => {
    const { next, recoveryCodes } = await enrolled('c7');
    const codes = [next(), recoveryCodes[0]];
    for (const code of codes) expect(await signIn('c7', code)).toBe('201');
    const events = await world.eventsDuring(async () => {
      for (let round = 0; round < 11; round++) {
        for (const code of codes) expect(await signIn('c7', code)).toBe(WRONG);
        expect([await signIn('c7'), await signIn('c7', next())]).toEqual([NEEDED, '201']);
      }
    });
    expect(events).toEqual([]);
  });

  it('clears no failures when it is sent again', async () => {
    const { code, next } = await enrolled('c8');
    for (let round = 0; round < 10; round++) {
      await signIn('c8', 'abcdef');
      await signIn('c8', code());
    }
    expect(await signIn('c8', next())).toBe(WRONG);
  });

  it.each(['an event', 'a code', 'its app'])(
    'is taken after the clock is put right, if the account gained %s while it was fast',
    async (gain) => {
      const name = gain.replace(' ', '-');
      const key = await world.onboard(name);
      let app = gain === 'its app' ? undefined : await enrol(world, key);
      world.clock.advance(HOUR);
      app ??= await enrol(world, await world.session(name));
      const early = app.code();
      if (gain === 'a code') expect(await signIn(name, early)).toBe('201');
      await signIn(name, undefined, 'wrong');

      world.clock.advance(-HOUR);
      const { next } = app;
      expect([await signIn(name, next()), await signIn(name, next())]).toEqual(['201', '201']);
      world.clock.advance(HOUR - 2 * STEP);
      expect(await signIn(name, early)).toBe(gain === 'an event' ? '201' : WRONG);
    },
  );

  it('stays spent when the clock steps back, however many came after it', async () => {
    const { next } = await enrolled('c9');
    const codes = [];
    for (let round = 0; round < 25; round++) {
      world.clock.advance(4 * STEP);
      codes.push({ code: next(), at: world.clock.now() });
      expect(await signIn('c9', codes[round].code)).toBe('201');
    }
    for (const { code, at } of codes) {
      world.clock.set(at);
      expect(await signIn('c9', code)).toBe(WRONG);
    }
  });

  it('adds nothing to the log or the vault, day after day', async () => {
    const { next } = await enrolled('c6');
    const before = await world.vaultOf('account-c6');
    const events = await world.eventsDuring(async () => {
      for (let day = 0; day < 10; day++) {
        world.clock.advance(DAY);
        expect([await signIn('c6'), await signIn('c6', next())]).toEqual([NEEDED, '201']);
      }
    });
    expect([events, await world.vaultOf('account-c6')]).toEqual([[], before]);
  });

  const hasOathtool = !spawnSync('oathtool', ['--version']).error;
  (hasOathtool ? it : it.skip)(
    'is taken from oathtool (skipped if that is not installed)',
    async () => {
      const key = await world.onboard('c7');
      const { secret } = (await begin(key)).body;
      const shown = () => {
        const now = `--now=@${Math.floor(Date.parse(world.clock.now()) / 1000)}`;
        return execFileSync('oathtool', ['--totp', '--base32', now, secret], {
          encoding: 'utf8',
        }).trim();
      };
      expect(outcome(await confirm(key, shown()))).toBe('200');
      world.clock.advance(DAY);
      expect(await signIn('c7', shown())).toBe('201');
    },
  );
});

describe('a recovery code', () => {
  it('works once, also in a race, and its use is recorded and mailed', async () => {
    const { key, recoveryCodes } = await enrolled('r1');
    const subjects = await subjectsDuring(async () =>
      expect(tally(await inParallel(4, () => signIn('r1', recoveryCodes[0])))).toEqual({
        201: 1,
        [WRONG]: 3,
      }),
    );
    expect(subjects).toEqual(['A recovery code was used']);
    expect(await signIn('r1', recoveryCodes[1].toUpperCase().replaceAll('-', ' '))).toBe('201');
    expect((await portal(key, 'GET', 'second-factors')).body.recoveryCodesLeft).toBe(8);
  });

  it('opens no other account, and ends when new ones are made', async () => {
    const [{ key, recoveryCodes, next }] = [await enrolled('r2'), await enrolled('r3')];
    expect(await signIn('r3', recoveryCodes[0])).toBe(WRONG);
    const renew = (code?: string) =>
      portal(key, 'POST', 'recovery-codes', { currentPassword: PASSWORD, code });
    expect(outcome(await renew())).toBe(NEEDED);
    const [fresh] = (await renew(next())).body.recoveryCodes;
    expect([await signIn('r2', recoveryCodes[0]), await signIn('r2', fresh)]).toEqual([
      WRONG,
      '201',
    ]);
  });
});

it('keeps the secrets out of events, logs and mail, and erases them', async () => {
  const { secret, recoveryCodes } = await enrolled('secret');
  await signIn('secret', recoveryCodes[0]);
  const held = await world.must('GET', '/v1/accounts/secret/second-factors');
  const seen = JSON.stringify([
    await world.events(),
    world.logs,
    await world.mails('secret@example.edu'),
    held,
  ]);
  expect([secret, ...recoveryCodes].filter((each) => seen.includes(each))).toEqual([]);
  expect(await world.vaultOf('account-secret')).toEqual(
    expect.arrayContaining(['authenticator', 'recovery-codes']),
  );
  await world.must('DELETE', '/v1/accounts/secret');
  expect(await world.vaultOf('account-secret')).toEqual([]);
});

it('leaves a log that passes the audit', async () => expect(await breachesIn(world)).toEqual([]));
