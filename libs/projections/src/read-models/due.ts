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

export function dueReminders(tables: Tables, policy: Policy, now: Instant): string[] {
  const due = policy.reminderDays.flatMap((days) =>
    names(
      tables,
      `SELECT name FROM accounts WHERE state = 'active' AND expires_at > ? AND expires_at <= ?
       AND (reminded_for IS NOT expires_at OR reminded_days > ?)`,
      now,
      after(now, days * DAY),
      days,
    ),
  );
  return [...new Set(due)];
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
