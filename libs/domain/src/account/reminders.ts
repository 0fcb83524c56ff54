import { record, type Decision } from '../decider';
import type { Instant } from '../envelope';
import { inForce, type PolicyHistory } from '../policy/history';
import { expiryOf } from '../policy/terms';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import type { Account } from './state';

/** Clause 25: once each, and after downtime only the latest that is due. */
export function remindOfExpiry(
  account: Account,
  history: PolicyHistory,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open' || account.password.kind !== 'chosen') return record();
  const { lastReminder, changeDemanded } = account.password;
  const expiresAt = expiryOf(account.password, history);
  if (changeDemanded || expiresAt === null || passed(expiresAt, now)) return record();

  const { policy, version: policyVersion } = inForce(history);
  const days = Math.min(
    ...policy.reminderDays.filter((d) => passed(after(expiresAt, -d * DAY), now)),
  );
  const sent = lastReminder?.expiresAt === expiresAt ? lastReminder.days : Infinity;
  return days < sent
    ? record({ type: 'ExpiryReminderDue', data: { days, expiresAt, policyVersion } })
    : record();
}
