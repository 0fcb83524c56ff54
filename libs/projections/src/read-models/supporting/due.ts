import {
  after,
  DAY,
  NOTICE_LEAD,
  later,
  type Instant,
  type Period,
  type Policy,
  type RegisteredSystem,
} from '@passledger/domain';
import type { Tables } from '../../tables';

// These queries only propose accounts. A decider then checks each against its own stream.

/** SQL for: no reminder this close to the deadline has gone out, nor one of an earlier deadline. */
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
  const due = reminderDays.flatMap((days) => tables.column(sql, { days, ...values(days) }));
  return [...new Set(due)];
}

export function dueReminders(tables: Tables, policy: Policy, now: Instant): string[] {
  const sql = `SELECT name FROM expiry CROSS JOIN accounts ON name = account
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
  const sql = `SELECT name FROM system_access JOIN expiry USING (account) JOIN accounts ON name = account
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

/** Up to `limit` accounts for each kind of announcement, with the latest deadlines first. */
export function dueAnnouncements(
  tables: Tables,
  { endReminderDays }: Policy,
  { since, now }: Period,
  limit: number,
): string[] {
  const passedIn = (table: string, column: string, condition = 'TRUE'): string[] =>
    tables.column(
      `SELECT account FROM ${table} WHERE ${condition} AND ${column} BETWEEN @since AND @now
       ORDER BY ${column} DESC LIMIT @limit`,
      { since, now, limit },
    );
  const endingWithin = (days: number): string[] =>
    tables.column(
      `SELECT account FROM dates CROSS JOIN accounts ON name = account
       WHERE unreminded_end > @now AND unreminded_end <= @by AND NOT suspended LIMIT @limit`,
      { now, by: after(now, days * DAY), limit },
    );
  const due = [
    ...passedIn('dates', 'end_due_at'),
    ...passedIn('dates', 'start_due_at'),
    ...passedIn('expiry', 'expires_at', 'announced_for IS NOT expires_at'),
    ...(endReminderDays === null ? [] : endingWithin(endReminderDays)),
  ];
  return [...new Set(due)];
}

export function expiredCopies(tables: Tables, now: Instant): string[] {
  return tables.column('SELECT account FROM expiry WHERE copy_waiting AND expires_at <= ?', now);
}

export function dueNotices(
  tables: Tables,
  system: RegisteredSystem,
  policy: Policy,
  now: Instant,
): string[] {
  const stale = after(now, NOTICE_LEAD - policy.requirementsNoticeDays * DAY + 1);
  return tables.column(
    `SELECT account FROM system_access WHERE system = ? AND ifnull(notice_at, '') < ?`,
    system.name,
    later(stale, system.requirementsSetAt),
  );
}
