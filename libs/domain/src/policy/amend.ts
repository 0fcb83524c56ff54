import { record, refuse, type Decision } from '../decider';
import type { Instant } from '../envelope';
import { later } from '../time';
import type { PolicyEvent, PolicyHistory } from './history';
import type { Policy } from './policy';

type NumberField = {
  [K in keyof Policy]: Policy[K] extends number | null ? K : never;
}[keyof Policy];

/** The ranges within which the service, and its generator, can keep a policy. */
export const POLICY_RANGES: Readonly<Record<NumberField, readonly [number, number]>> = {
  minLength: [8, 128],
  maxLength: [64, 1024],
  // The fifth group is beyond ASCII, which a generated password cannot hold and stay readable.
  minGroups: [0, 4],
  privilegedMinLength: [8, 128],
  generatedEntropyBits: [80, 256],
  initialPasswordDays: [1, 90],
  temporaryPasswordHours: [1, 168],
  minAgeHours: [0, 720],
  maxAgeDays: [1, 3650],
  historySize: [1, 24],
  securityQuestions: [0, 10],
  lockAfterFailures: [1, 100],
  lockAllAfterFailures: [1, 1000],
  lockMinutes: [1, 1440],
  alertAfterAccounts: [2, 10_000],
  wrongAnswersPerLink: [1, 100],
  recoveryLinkMinutes: [5, 1440],
  recoveryLinksPerDay: [0, 24],
  requirementsNoticeDays: [1, 365],
  importGraceDays: [1, 365],
};

/** The first thing about a policy that makes no sense, with the field to blame. */
export function faultOf(policy: Policy): { field: keyof Policy; reason: string } | undefined {
  for (const field of Object.keys(POLICY_RANGES) as NumberField[]) {
    const [value, [min, max]] = [policy[field], POLICY_RANGES[field]];
    if (value === null && field === 'maxAgeDays') continue;
    if (value === null || !Number.isInteger(value) || value < min || value > max) {
      return { field, reason: `must be a whole number from ${min} to ${max}` };
    }
  }
  for (const field of ['minLength', 'privilegedMinLength'] as const) {
    if (policy[field] > policy.maxLength) return { field, reason: 'must not exceed maxLength' };
  }
  if (policy.maxAgeDays !== null && policy.minAgeHours >= policy.maxAgeDays * 24) {
    return { field: 'minAgeHours', reason: 'must be shorter than maxAgeDays' };
  }
  const lifetime = policy.maxAgeDays ?? POLICY_RANGES.maxAgeDays[1];
  if (policy.reminderDays.some((days) => !Number.isInteger(days) || days < 1 || days >= lifetime)) {
    return { field: 'reminderDays', reason: 'must be whole days from 1 to less than maxAgeDays' };
  }
  return undefined;
}

/** Clause 5c. The first policy of an installation is adopted the same way. */
export function amendPolicy(
  history: PolicyHistory,
  command: { policy: Policy; reachesExistingFrom: Instant | null },
  now: Instant,
): Decision<PolicyEvent> {
  const fault = faultOf(command.policy);
  if (fault) {
    return refuse('invalid-requirement', `${fault.field} ${fault.reason}.`, { field: fault.field });
  }
  return record({
    type: history.length === 0 ? 'PolicyAdopted' : 'PolicyAmended',
    data: {
      version: history.length + 1,
      policy: command.policy,
      // No amendment reaches into the past: what was valid then stays valid in every replay.
      reachesExistingFrom: command.reachesExistingFrom && later(command.reachesExistingFrom, now),
    },
  });
}
