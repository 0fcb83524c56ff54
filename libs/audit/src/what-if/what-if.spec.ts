import { after, DAY, HOUR, MINUTE, PRESETS } from '@passledger/domain';
import { TestLog } from '../testing/test-log';
import { otherPolicyOf } from './other-policy';

const log = new TestLog().onboard('ada');
const issued = log.events.find(({ type }) => type === 'InitialPasswordIssued');
const first = log.events.find(({ type }) => type === 'PasswordChanged');
const second = log.wait(2 * DAY).change('ada');
const third = log.wait(100 * DAY).change('ada');
const fourth = log.wait(181 * DAY).change('ada', { reason: 'expired', demanded: true });
const failures = Array.from({ length: 10 }, () =>
  log.account('ada', 'AttemptFailed', { secret: 'password' }),
);
const lock = log.account('ada', 'LockImposed', { until: after(log.now, 15 * MINUTE) });
const reset = log.reset('ada');
const collected = log.wait(5 * HOUR).collect('ada');
const changes = [first, second, third, fourth];

async function under(changes: object, preset?: string) {
  return (await log.check({ otherPolicy: otherPolicyOf({ preset, changes }) })).whatIf!;
}

it.each([
  [{ minAgeHours: 72 }, { 'would-be-refused': [second] }],
  [{ maxAgeDays: 90 }, { 'expiry-moves': changes, 'would-have-expired': [third] }],
  [{ maxAgeDays: null }, { 'expiry-moves': changes, 'would-not-have-expired': [fourth] }],
  [{ initialPasswordDays: 7 }, { 'expiry-moves': [issued] }],
  [{ temporaryPasswordHours: 4 }, { 'would-be-refused': [collected], 'expiry-moves': [reset] }],
  [{ lockAfterFailures: 5 }, { 'lock-differs': [failures[4]] }],
  [{ lockAfterFailures: 20 }, { 'lock-differs': [lock] }],
  [{ lockMinutes: 60 }, { 'lock-differs': [lock] }],
  [PRESETS.anu, {}],
])('says what would have differed under policy %#', async (policy, expected) => {
  const found = (await under(policy)).differences.filter(({ count }) => count > 0);
  expect(found.map(({ kind, listed }) => [kind, listed.map(({ event }) => event.id)])).toEqual(
    Object.entries(expected).map(([kind, events]) => [kind, events.map(({ id }: any) => id)]),
  );
});

it('counts failures by source, and from all sources together', async () => {
  const guessed = new TestLog().upgrade().onboard('ada');
  const tries = ['a', 'b', 'a', 'b', 'a'].map((browser) =>
    guessed.account('ada', 'AttemptFailed', { secret: 'password', source: `browser:${browser}` }),
  );
  const locking = async (changes: object) => {
    const { whatIf } = await guessed.check({ otherPolicy: otherPolicyOf({ changes }) });
    return whatIf!.differences.flatMap(({ listed }) => listed.map(({ event }) => event.id));
  };
  expect(await locking({ lockAfterFailures: 3 })).toEqual([tries[4].id]);
  expect(await locking({ lockAllAfterFailures: 4 })).toEqual([tries[3].id]);
});

it.each([
  [30, {}, []],
  [30, { maxAgeDays: null }, []],
  [30, { maxAgeDays: 10 }, [10]],
  [180, { maxAgeDays: 200 }, [200]],
])(
  'moves an expiry of %i days that was imported, under %j, to %j',
  async (days, changes, moved) => {
    const imported = new TestLog();
    imported.register('eve');
    const setAt = imported.now;
    const expiresAt = after(setAt, days * DAY);
    imported.account('eve', 'PasswordImported', { earlierHashIds: [], setAt, expiresAt });
    const { whatIf } = await imported.check({ otherPolicy: otherPolicyOf({ changes }) });
    expect(
      whatIf!.differences.flatMap(({ listed }) => listed.map((each) => each.wouldExpireAt)),
    ).toEqual(moved.map((each) => after(setAt, each * DAY)));
  },
);

it('gives both expiry dates', async () => {
  const { differences } = await under({ maxAgeDays: 90 });
  expect(differences.find(({ kind }) => kind === 'expiry-moves')?.listed[0]).toMatchObject({
    expiresAt: '2026-07-04T09:00:00.000Z',
    wouldExpireAt: '2026-04-05T09:00:00.000Z',
  });
});

it('says which changes a log cannot replay', async () => {
  expect((await under({}, 'nist')).changes).toEqual(
    expect.arrayContaining([
      { field: 'minLength', actual: [10], other: 15, replayed: false },
      { field: 'maxAgeDays', actual: [180], other: null, replayed: true },
    ]),
  );
});

it.each([
  [{ changes: [] }, 'must hold fields of a policy'],
  [{ changes: { maxAge: 90 } }, '"maxAge", which is no field'],
  [{ changes: { maxAgeDays: '90' } }, 'maxAgeDays must be a whole number'],
  [{ preset: 'toString' }, 'unknown preset'],
])('refuses the policy file %j', (json, message) => {
  expect(() => otherPolicyOf(json)).toThrow(message);
});
