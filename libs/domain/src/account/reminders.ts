import { record, type Decision } from '../decider';
import type { Instant } from '../envelope';
import { inForce, type PolicyHistory } from '../policy/history';
import { expiryFrom, expiryOf } from '../policy/terms';
import type { RegisteredSystem } from '../system/system';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import { isShut, type Account, type ChosenPassword } from './state';

/** When a password stops working for one system or, without `system`, for all of them. */
export interface Deadline {
  readonly expiresAt: Instant;
  readonly system?: string;
}

/** The password's next deadline, counting systems that demand a shorter life (clause 25). */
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

/**
 * Clause 25. Each reminder is sent once, and after downtime only the latest one is. An owner who is
 * shut out, or who must change the password anyway, gets none.
 */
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
    ? record({ type: 'ExpiryReminderDue', data: { ...deadline, days, policyVersion } })
    : record();
}
