import { record, refuse, type Decision } from '../decider';
import type { Instant } from '../envelope';
import { later } from '../time';
import type { PolicyField } from './fields';
import type { PolicyEvent, PolicyHistory } from './history';
import { POLICY_FIELDS, type Policy } from './policy';

/** Why a number does not fit its field. Text and lists are checked where a request is read. */
export function whyOutOfRange(field: PolicyField, value: unknown): string | undefined {
  if (field.kind !== 'number' || (value === null && field.nullable)) return undefined;
  const { min, max } = field;
  const fits = typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max;
  return fits ? undefined : `must be a whole number from ${min} to ${max}`;
}

/** The first thing about a policy that makes no sense, with the field to blame. */
export function faultOf(policy: Policy): { field: keyof Policy; reason: string } | undefined {
  for (const field of Object.keys(POLICY_FIELDS) as (keyof Policy)[]) {
    const reason = whyOutOfRange(POLICY_FIELDS[field], policy[field]);
    if (reason) return { field, reason };
  }
  for (const field of ['minLength', 'privilegedMinLength'] as const) {
    if (policy[field] > policy.maxLength) return { field, reason: 'must not exceed maxLength' };
  }
  if (policy.maxAgeDays !== null && policy.minAgeHours >= policy.maxAgeDays * 24) {
    return { field: 'minAgeHours', reason: 'must be shorter than maxAgeDays' };
  }
  const lifetime = policy.maxAgeDays ?? POLICY_FIELDS.maxAgeDays.max;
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
      // A date in the past becomes now, so that what was valid then stays valid in every replay.
      reachesExistingFrom: command.reachesExistingFrom && later(command.reachesExistingFrom, now),
    },
  });
}
