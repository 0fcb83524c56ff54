import { record, type Decision } from '../decider';
import type { Instant } from '../envelope';
import { inForce, type PolicyHistory } from '../policy/history';
import { after, DAY, passed } from '../time';
import type { AccountEvent } from './events';
import { isShut, type Account, type OpenAccount } from './state';
import { expiresAtOf } from './view';

/** The deadlines from `since` to `now`, both included. Earlier ones passed before the upgrade. */
export interface Period {
  readonly since: Instant;
  readonly now: Instant;
}

function within({ since, now }: Period, deadline: Instant | null): deadline is Instant {
  return deadline !== null && since <= deadline && deadline <= now;
}

/**
 * Records each of the account's deadlines that has passed, once and in the order of their passing.
 * Only present deadlines count: one that a new password or date has replaced is not announced.
 */
export function announceDeadlines(
  account: Account,
  policyHistory: PolicyHistory,
  period: Period,
): Decision<AccountEvent> {
  if (account.status !== 'open') return record();
  const { password, startsAt, startDueAt, endsAt, endDueAt } = account;
  const { policy, version: policyVersion } = inForce(policyHistory);
  const due: { at: Instant; event: AccountEvent }[] = [];

  if (startsAt && within(period, startDueAt))
    due.push({ at: startDueAt, event: { type: 'AccountStarted', data: { startsAt } } });
  if (endsAt && within(period, endDueAt))
    due.push({ at: endDueAt, event: { type: 'AccountEnded', data: { endsAt } } });

  const expiresAt = expiresAtOf(password, policyHistory);
  if ('id' in password && within(period, expiresAt) && password.announcedExpiry !== expiresAt) {
    const tellsOwner = policy.mailWhenExpired && !isShut(account, period.now);
    const data = { kind: password.kind, expiresAt, tellsOwner, policyVersion };
    due.push({ at: expiresAt, event: { type: 'PasswordExpired', data } });
  }

  due.sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
  return record(
    ...due.map(({ event }) => event),
    ...endReminder(account, policyHistory, period.now),
  );
}

/** Each end date has one reminder. An owner who is already shut out gets none. */
function endReminder(
  account: OpenAccount,
  policyHistory: PolicyHistory,
  now: Instant,
): AccountEvent[] {
  const { endsAt, endReminded } = account;
  const { policy, version: policyVersion } = inForce(policyHistory);
  if (!endsAt || policy.endReminderDays === null || endReminded || isShut(account, now)) return [];
  return passed(after(endsAt, -policy.endReminderDays * DAY), now)
    ? [{ type: 'EndReminderDue', data: { endsAt, policyVersion } }]
    : [];
}
