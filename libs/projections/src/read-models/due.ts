import {
  after,
  DAY,
  NOTICE_LEAD,
  later,
  type Instant,
  type Policy,
  type RegisteredSystem,
} from '@passledger/domain';
import type { Tables } from '../tables';

// These only nominate accounts. The decider has the last word, on the stream itself.

function names(tables: Tables, sql: string, ...parameters: (string | number)[]): string[] {
  return tables.all<{ name: string }>(sql, ...parameters).map(({ name }) => name);
}

/** Not yet reminded of this deadline so near to it, nor of an earlier one that is still to come. */
const unreminded = (deadline: string): string =>
  `NOT suspended AND ifnull(ends_at > @now, TRUE)
   AND (reminded_for IS NOT ${deadline} OR reminded_days > @days)
   AND NOT ifnull(reminded_for > @now AND reminded_for < ${deadline}, FALSE)`;

function forEachReminder(
  tables: Tables,
  { reminderDays }: Policy,
  sql: string,
  values: (days: number) => Record<string, string>,
): string[] {
  const due = reminderDays.flatMap((days) =>
    tables.all<{ name: string }>(sql, { days, ...values(days) }),
  );
  return [...new Set(due.map(({ name }) => name))];
}

export function dueReminders(tables: Tables, policy: Policy, now: Instant): string[] {
  const sql = `SELECT name FROM accounts
    WHERE state = 'active' AND expires_at > @now AND expires_at <= @by
      AND ${unreminded('expires_at')}`;
  return forEachReminder(tables, policy, sql, (days) => ({ now, by: after(now, days * DAY) }));
}

/** For passwords that were set before the system's shorter life applied to them. */
export function dueSystemReminders(
  tables: Tables,
  { name: system, requirements: { maxAgeDays } }: RegisteredSystem,
  policy: Policy,
  now: Instant,
): string[] {
  if (maxAgeDays === undefined) return [];
  const deadline = `strftime('%Y-%m-%dT%H:%M:%fZ', set_at, @life)`;
  const sql = `SELECT name FROM system_access JOIN accounts ON name = account
    WHERE system = @system AND state = 'active' AND set_at > @from AND set_at <= @by
      AND ifnull(expires_at > ${deadline}, TRUE) AND ${unreminded(deadline)}`;
  const from = after(now, -maxAgeDays * DAY);
  return forEachReminder(tables, policy, sql, (days) => ({
    system,
    now,
    from,
    by: after(from, days * DAY),
    life: `+${maxAgeDays} days`,
  }));
}

export function expiredCopies(tables: Tables, now: Instant): string[] {
  return names(tables, 'SELECT name FROM accounts WHERE copy_waiting AND expires_at <= ?', now);
}

export function dueNotices(
  tables: Tables,
  system: RegisteredSystem,
  policy: Policy,
  now: Instant,
): string[] {
  const stale = after(now, NOTICE_LEAD - policy.requirementsNoticeDays * DAY + 1);
  return names(
    tables,
    `SELECT account AS name FROM system_access WHERE system = ? AND ifnull(notice_at, '') < ?`,
    system.name,
    later(stale, system.requirementsSetAt),
  );
}
