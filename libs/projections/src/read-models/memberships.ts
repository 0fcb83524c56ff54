import type { Projection } from '../projection';
import type { Tables } from '../tables';

/** Who may use which system (clause 12), and who shares which group password (clause 20). */
export const memberships: Projection = {
  name: 'memberships',
  version: 1,
  schema: `
    CREATE TABLE system_access (
      system TEXT NOT NULL, account TEXT NOT NULL, notice_at TEXT, PRIMARY KEY (system, account)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX system_access_by_account ON system_access (account);
    CREATE TABLE group_members (
      group_name TEXT NOT NULL,
      account TEXT NOT NULL,
      replacement_owed TEXT, -- why this member's copy must stop working
      PRIMARY KEY (group_name, account)
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX group_members_by_account ON group_members (account);`,

  apply(tables, event, id): void {
    const join = (account: string): void =>
      tables.run(
        'INSERT INTO group_members VALUES (?, ?, NULL) ON CONFLICT DO NOTHING',
        id,
        account,
      );
    const owe = (reason: OwedReplacement['reason']): void =>
      tables.run('UPDATE group_members SET replacement_owed = ? WHERE account = ?', reason, id);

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
        return tables.run(
          `UPDATE group_members SET replacement_owed = NULL
           WHERE group_name = ? AND replacement_owed = 'member-suspended'`,
          id,
        );
      case 'AccessSuspended':
        return owe('member-suspended');
      case 'AccountErased':
        tables.run('DELETE FROM system_access WHERE account = ?', id);
        return owe('member-erased');
    }
  },
};

export interface OwedReplacement {
  readonly accountName: string;
  readonly reason: 'member-suspended' | 'member-erased';
}

/** Erasures first: replacing for one of them also settles the suspensions. */
export function owedReplacement(tables: Tables, group: string): OwedReplacement | undefined {
  return tables.all<OwedReplacement>(
    `SELECT account AS accountName, replacement_owed AS reason FROM group_members
     WHERE group_name = ? AND replacement_owed IS NOT NULL ORDER BY replacement_owed LIMIT 1`,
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
