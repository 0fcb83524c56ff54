import { record, type Decision } from '../decider';
import type { Instant } from '../envelope';
import { inForce, type PolicyHistory } from '../policy/history';
import { expiryFrom, expiryOf } from '../policy/terms';
import type { RegisteredSystem } from '../system/system';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import { isShut, type Account, type ChosenPassword } from './state';

/** A date on which a password stops opening one system or, without `system`, any. */
export interface Deadline {
  readonly expiresAt: Instant;
  readonly system?: string;
}

/** Clause 25: the earliest that is still to come, a system's shorter life included. */
export function nextDeadline(
  password: ChosenPassword,
  systems: readonly RegisteredSystem[],
  policyHistory: PolicyHistory,
  now: Instant,
): Deadline | undefined {
  const own = expiryOf(password, policyHistory);
  if (passed(own, now)) return undefined;
  let next: Deadline | undefined = own === null ? undefined : { expiresAt: own };
  for (const { name: system, requirements } of systems) {
    const expiresAt = password.setAt && expiryFrom(password.setAt, requirements.maxAgeDays ?? null);
    if (expiresAt && !passed(expiresAt, now) && !passed(next?.expiresAt ?? null, expiresAt))
      next = { expiresAt, system };
  }
  return next;
}

/** Clause 25: once each, after downtime only the latest, and to no one who cannot act on it. */
export function remindOfExpiry(
  account: Account,
  systems: readonly RegisteredSystem[],
  policyHistory: PolicyHistory,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open' || account.password.kind !== 'chosen') return record();
  const { lastReminder, changeDemanded } = account.password;
  const deadline = nextDeadline(account.password, systems, policyHistory, now);
  if (!deadline || changeDemanded || isShut(account, now)) return record();

  const { expiresAt } = deadline;
  const { policy, version: policyVersion } = inForce(policyHistory);
  const days = Math.min(
    ...policy.reminderDays.filter((d) => passed(after(expiresAt, -d * DAY), now)),
  );
  const sent = lastReminder?.expiresAt === expiresAt ? lastReminder.days : Infinity;
  return days < sent
    ? record({ type: 'ExpiryReminderDue', data: { days, ...deadline, policyVersion } })
    : record();
}
