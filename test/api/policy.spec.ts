import { after, DAY, HOUR, MINUTE } from '@passledger/domain';
import { inParallel, outcome } from '../testing/replies';
import { nthPassword, PASSWORD, World } from '../testing/world';

// An amendment touches every account, so each test has an installation to itself.
let world: World;
beforeEach(async () => (world = await World.start()));
afterEach(() => world.destroy());

const expiry = async (name: string) => (await world.account(name)).password.expiresAt;
const inDays = (days: number) => after(world.clock.now(), days * DAY);
const LONG = 'Marble lantern under heavy fog 58';

describe('clauses 5c and 8: the policy', () => {
  it("starts as the anu preset under no one else's name, and is amended by an event that each decision names", async () => {
    const presets = await world.must('GET', '/v1/policy/presets');
    const anu = { ...presets.anu, organisationName: 'Passledger', organisationWords: [] };
    expect(await world.must('GET', '/v1/policy')).toMatchObject({ version: 1, policy: anu });
    await world.onboard('u1');
    const changes = { organisationName: 'Quokka College', organisationWords: ['Rottnest'] };
    expect(await world.eventsDuring(() => world.amend(changes))).toMatchObject([
      { type: 'PolicyAmended', actor: { name: 'admin' }, data: { version: 2 } },
    ]);
    expect((await world.must('GET', '/v1/policy/versions')).items).toMatchObject([
      { version: 1, policy: anu },
      { version: 2, policy: { ...anu, ...changes }, adoptedBy: 'admin' },
    ]);

    world.clock.advance(DAY);
    expect(outcome(await world.change('u1', PASSWORD, 'Rottnest-2026!'))).toBe('422 well-known');
    await world.change('u1', PASSWORD, nthPassword(1));
    const decisions = (await world.events('u1')).filter(({ type }) => type === 'PasswordChanged');
    expect(decisions.map(({ data }) => data.policyVersion)).toEqual([1, 2]);
  });

  it('holds every number that the rules use', async () => {
    await world.amend({
      initialPasswordDays: 2,
      temporaryPasswordHours: 3,
      minAgeHours: 0,
      maxAgeDays: 40,
      historySize: 1,
      lockAfterFailures: 2,
      lockMinutes: 5,
    });
    await world.register('u1');
    const initial = await world.issue('u1');
    expect(await expiry('u1')).toBe(inDays(2));
    await world.choose('u1', initial, PASSWORD);
    expect(await expiry('u1')).toBe(inDays(40));
    expect(outcome(await world.change('u1', PASSWORD, nthPassword(1)))).toBe('200');
    expect(outcome(await world.change('u1', nthPassword(1), PASSWORD))).toBe('200');
    await inParallel(2, () => world.verify('u1', 'wrong'));
    expect((await world.account('u1')).lockedUntil).toBe(after(world.clock.now(), 5 * MINUTE));
    await world.reset('u1');
    expect(await expiry('u1')).toBe(after(world.clock.now(), 3 * HOUR));
  });

  it('leaves existing passwords alone unless the amendment reaches them', async () => {
    await world.onboard('before');
    await world.amend({ maxAgeDays: 90, minLength: 25 });
    await world.onboard('since', {}, LONG);
    expect([await expiry('before'), await expiry('since')]).toEqual([inDays(180), inDays(90)]);
    expect(await world.verify('before')).toBe('ok');
  });

  it('reaches them from the day that it names: a longer minimum at the next use', async () => {
    await world.onboard('short');
    await world.onboard('long', {}, LONG);
    const reachesExistingFrom = after(world.clock.now(), HOUR);
    await world.amend({ minLength: 25 }, { reachesExisting: true, reachesExistingFrom });
    world.clock.advance(HOUR - 1);
    expect(await world.verify('short')).toBe('ok');
    world.clock.advance(1);
    expect(await world.verify('short')).toBe('change-required');
    expect(await world.verify('long', LONG)).toBe('ok');
    expect(outcome(await world.change('short', PASSWORD, LONG))).toBe('200');
  });

  it('says in a dry run whom it would affect, and then does just that', async () => {
    await world.onboard('old');
    world.clock.advance(100 * DAY);
    await world.onboard('young');
    await world.register('bare');
    const reach = { reachesExisting: true, reachesExistingFrom: inDays(7) };
    const affected = { accounts: 2, expiriesMoved: 2, expiringAtOnce: 1 };

    const events = await world.eventsDuring(async () => {
      const dryRun = (more = {}) => world.amend({ maxAgeDays: 90 }, { dryRun: true, ...more });
      expect(await dryRun(reach)).toMatchObject({ dryRun: true, affected });
      expect((await dryRun()).affected.accounts).toBe(0);
    });
    expect(events).toEqual([]);

    expect(await world.amend({ maxAgeDays: 90 }, reach)).toMatchObject({ version: 2, affected });
    expect([await expiry('old'), await expiry('young')]).toEqual([inDays(7), inDays(90)]);
    world.clock.advance(7 * DAY);
    expect([await world.verify('old'), await world.verify('young')]).toEqual(['expired', 'ok']);
    expect((await world.must('GET', '/v1/accounts?state=expired')).items).toMatchObject([
      { accountName: 'old' },
    ]);
  });

  it('under nist asks 15 characters, and no groups, expiry or questions', async () => {
    await world.onboard('expired');
    world.clock.advance(180 * DAY);
    await world.amend({}, { preset: 'nist', reachesExisting: true });
    expect(await world.verify('expired')).toBe('expired');

    await world.register('u1');
    const initial = await world.issue('u1');
    expect((await world.signIn('u1', initial)).body.pending).toEqual([
      'acknowledge-policies',
      'change-password',
    ]);
    await world.choose('u1', initial, 'marble lantern fog');
    world.clock.advance(3000 * DAY);
    expect([await expiry('u1'), await world.verify('u1', 'marble lantern fog')]).toEqual([
      null,
      'ok',
    ]);
    expect(outcome(await world.change('u1', 'marble lantern fog', 'Vx7-qLm2kd-9fh'))).toBe(
      '422 too-short',
    );
  });

  it('refuses an amendment that makes no sense, names the field, and changes nothing', async () => {
    const senseless: [string, object][] = [
      ['minAgeHours', { minAgeHours: 24 * 21, maxAgeDays: 20 }],
      ['minLength', { minLength: 100, maxLength: 64 }],
      ['minLength', { minLength: 5000 }],
      ['maxLength', { maxLength: 12 }],
      ['minGroups', { minGroups: 5 }],
      ['generatedEntropyBits', { generatedEntropyBits: 40 }],
      ['historySize', { historySize: -1 }],
      ['lockAfterFailures', { lockAfterFailures: 0 }],
      ['reminderDays', { reminderDays: [200] }],
    ];
    const events = await world.eventsDuring(async () => {
      for (const [field, changes] of senseless) {
        const amendment = { changes, reachesExisting: false };
        expect(await world.call('POST', '/v1/policy/amendments', amendment)).toMatchObject({
          status: 422,
          body: { field },
        });
      }
      for (const unclear of [{}, { reachesExisting: false, reachesExistingFrom: inDays(1) }]) {
        const amendment = { changes: { minLength: 12 }, ...unclear };
        expect(outcome(await world.call('POST', '/v1/policy/amendments', amendment))).toBe(
          '400 invalid-request',
        );
      }
    });
    expect(events).toEqual([]);
  });

  it('can still generate a password at the edges of what it accepts', async () => {
    await world.register('u1');
    for (const minLength of [8, 64]) {
      await world.amend({ minLength, maxLength: 64, minGroups: 4, generatedEntropyBits: 256 });
      const password = await world.issue('u1');
      expect((await world.must('POST', '/v1/password-checks', { password })).violations).toEqual(
        [],
      );
    }
  });
});
