import type { Instant } from '@passledger/domain';
import type { Projection } from '../projection';
import type { Tables } from '../tables';

/** Who may use which system (clause 12), and who shares which group password (clause 20). */
export const memberships: Projection = {
  name: 'memberships',
  version: 2,
  schema: `
    CREATE TABLE system_access (
      system TEXT NOT NULL, account TEXT NOT NULL, notice_at TEXT, PRIMARY KEY (system, account)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX system_access_by_account ON system_access (account);
    CREATE TABLE group_members (
      group_name TEXT NOT NULL,
      account TEXT NOT NULL,
      replacement_owed TEXT, -- why this member's copy must stop working
      collected INTEGER NOT NULL DEFAULT 0,
      compromised INTEGER NOT NULL DEFAULT 0, -- and no password set since
      PRIMARY KEY (group_name, account)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX group_members_by_account ON group_members (account);
    CREATE TABLE account_ends (account TEXT PRIMARY KEY, ends_at TEXT) STRICT, WITHOUT ROWID;`,

  apply(tables, event, id): void {
    const join = (account: string): void =>
      tables.run(
        'INSERT INTO group_members (group_name, account) VALUES (?, ?) ON CONFLICT DO NOTHING',
        id,
        account,
      );
    const update = (change: string, where: string, ...values: string[]): void =>
      tables.run(`UPDATE group_members SET ${change} WHERE ${where}`, ...values);
    const owe = (reason: OwedReplacement['reason'], where = 'TRUE'): void =>
      update('replacement_owed = ?', `account = ? AND ${where}`, reason, id);

    switch (event.type) {
      case 'SystemAccessGranted':
        return tables.run('REPLACE INTO system_access VALUES (?, ?, NULL)', event.data.system, id);
      case 'SystemAccessWithdrawn':
        return tables.run(
          'DELETE FROM system_access WHERE system = ? AND account = ?',
          event.data.system,
          id,
        );
      case 'RequirementsNoticeDue':
        return tables.run(
          'UPDATE system_access SET notice_at = ? WHERE system = ? AND account = ?',
          event.occurredAt,
          event.data.system,
          id,
        );
      case 'GroupCreated':
        return event.data.members.forEach(join);
      case 'GroupMemberAdded':
        return join(event.data.accountName);
      case 'GroupMemberRemoved':
        return tables.run(
          'DELETE FROM group_members WHERE group_name = ? AND account = ?',
          id,
          event.data.accountName,
        );
      case 'GroupClosed':
        return tables.run('DELETE FROM group_members WHERE group_name = ?', id);
      case 'GroupPasswordGenerated':
        return update(
          `collected = 0, replacement_owed = iif(replacement_owed = 'member-erased', replacement_owed, NULL)`,
          'group_name = ?',
          id,
        );
      case 'GroupPasswordCollected':
        // A collection that was under way at a report can be stored after it.
        return update(
          `collected = 1, replacement_owed = iif(compromised, 'member-compromised', replacement_owed)`,
          'group_name = ? AND account = ?',
          id,
          event.data.accountName,
        );
      case 'CompromiseReported':
        update('compromised = 1', 'account = ?', id);
        return owe('member-compromised', 'collected');
      case 'PasswordChanged':
        return update('compromised = 0', 'account = ?', id);
      case 'AccountDatesSet':
        return tables.run('REPLACE INTO account_ends VALUES (?, ?)', id, event.data.endsAt);
      case 'AccessSuspended':
        if (!event.data.systems) owe('member-suspended');
        return;
      case 'AccountErased':
        tables.run('DELETE FROM system_access WHERE account = ?', id);
        return owe('member-erased');
    }
  },
};

export interface OwedReplacement {
  readonly accountName: string;
  readonly reason: 'member-suspended' | 'member-compromised' | 'member-erased' | 'member-ended';
}

/** Those who must leave come first: replacing for one of them also settles the rest. */
export function owedReplacement(
  tables: Tables,
  group: string,
  now: Instant,
): OwedReplacement | undefined {
  return tables.all<OwedReplacement>(
    `SELECT account AS accountName, iif(ends_at <= ?, 'member-ended', replacement_owed) AS reason
     FROM group_members LEFT JOIN account_ends USING (account)
     WHERE group_name = ? AND reason IS NOT NULL
     ORDER BY reason NOT IN ('member-erased', 'member-ended') LIMIT 1`,
    now,
    group,
  )[0];
}

export function groupsOfMember(tables: Tables, accountName: string): string[] {
  return tables
    .all<{ name: string }>(
      'SELECT group_name AS name FROM group_members WHERE account = ? ORDER BY 1',
      accountName,
    )
    .map(({ name }) => name);
}
