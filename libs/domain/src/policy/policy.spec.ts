import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  amendPolicy,
  DAY,
  expiryOf,
  faultOf,
  governing,
  HOUR,
  inForce,
  minimumAgeEnd,
  policies,
  POLICY_FIELDS,
  PRESETS,
  withPreset,
} from '..';
import { at, given, policyHistory } from '../testing/spec';

describe('the fields of the policy', () => {
  it('all have a value in a version that the first release stored', () => {
    const log = join(__dirname, '../../../../test/releases/fixtures/1.0.0/export.jsonl');
    const lines = readFileSync(log, 'utf8').split('\n');
    const adopted = JSON.parse(lines.find((line) => line.includes('"PolicyAdopted"'))!);
    const { policy } = inForce(policies.evolve([], adopted));

    expect(Object.keys(POLICY_FIELDS).filter((name) => policy[name] === undefined)).toEqual([]);
    expect(policy).toMatchObject({ ...adopted.data.policy, lockAllAfterFailures: 100 });
  });
});

describe('an amendment (clause 5c)', () => {
  it.each(Object.entries(PRESETS))('may be the preset %s', (_, policy) =>
    expect(faultOf(policy)).toBeUndefined(),
  );

  it.each([
    ['minAgeHours', { maxAgeDays: 20, minAgeHours: 480 }],
    ['minLength', { minLength: 129 }],
    ['minLength', { minLength: 100, maxLength: 99 }],
    ['minGroups', { minGroups: 5 }],
    ['historySize', { historySize: 0 }],
    ['generatedEntropyBits', { generatedEntropyBits: 79 }],
    ['reminderDays', { maxAgeDays: 14 }],
    ['reminderDays', { maxAgeDays: null, reminderDays: [999_999_999] }],
  ])('is refused for its %s: %j', (field, changes) => {
    given(policies)
      .when((history) =>
        amendPolicy(
          history,
          { policy: { ...PRESETS.anu, ...changes }, reachesExistingFrom: null },
          at(0),
        ),
      )
      .refuses('invalid-requirement', { field });
  });

  it('never reaches into the past', () => {
    expect(policyHistory({ at: DAY, from: 0, changes: {} })[1].reachesExistingFrom).toBe(at(DAY));
  });

  it("keeps the organisation's own words when it takes a preset", () => {
    const own = { organisationName: 'Example University', organisationWords: ['Examplia'] };
    expect(withPreset({ ...PRESETS.anu, ...own }, 'nist')).toEqual({ ...PRESETS.nist, ...own });
  });
});

describe('a password set before an amendment', () => {
  const terms = { setAt: at(0), expiresAt: at(180 * DAY), policyVersion: 1 };
  const reaching = (fromDay, maxAgeDays) => ({ from: fromDay * DAY, changes: { maxAgeDays } });

  it.each([
    ['keeps its date if it is not reached', [{ changes: { maxAgeDays: 90 } }], at(180 * DAY)],
    ['takes a shorter life', [reaching(10, 90)], at(90 * DAY)],
    ['ends no sooner than the amendment reaches it', [reaching(120, 90)], at(120 * DAY)],
    ['takes a longer life', [reaching(179, 365)], at(365 * DAY)],
    ['may lose its expiry', [reaching(10, null)], null],
    ['is not revived', [reaching(180, null)], at(180 * DAY)],
    ['follows amendments in turn', [reaching(10, null), reaching(300, 90)], at(300 * DAY)],
    [
      'ignores one that was overtaken before its day',
      [reaching(100, 30), reaching(50, 200)],
      at(200 * DAY),
    ],
  ])('%s', (_, amendments, expiresAt) =>
    expect(expiryOf(terms, policyHistory(...amendments))).toBe(expiresAt),
  );

  it('is governed by it from the moment that it names', () => {
    const history = policyHistory({ from: DAY, changes: { minAgeHours: 48 } });
    expect([DAY - 1, DAY].map((offset) => governing(terms, history, at(offset)).version)).toEqual([
      1, 2,
    ]);
    expect(minimumAgeEnd(terms, history, at(DAY))).toBe(at(48 * HOUR));
  });

  it('keeps the shorter life that a system gave it', () => {
    const capped = { ...terms, expiresAt: at(30 * DAY), systemMaxAgeDays: 30 };
    expect(expiryOf(capped, policyHistory(reaching(1, null)))).toBe(at(30 * DAY));
    expect(expiryOf(capped, policyHistory(reaching(1, 20)))).toBe(at(20 * DAY));
  });

  it('never gets an endless life if its age is unknown', () => {
    expect(expiryOf({ ...terms, setAt: null }, policyHistory(reaching(1, null)))).toBe(
      at(180 * DAY),
    );
  });
});
