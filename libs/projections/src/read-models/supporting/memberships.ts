import { accounts, groups, type Instant } from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Columns, Tables } from '../../tables';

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

  handlers: [
    on(accounts, {
      SystemAccessGranted: (tables, { data }, account) =>
        tables.run('REPLACE INTO system_access VALUES (?, ?, NULL)', data.system, account),
      SystemAccessWithdrawn: (tables, { data }, account) =>
        tables.delete('system_access', { system: data.system, account }),
      RequirementsNoticeDue: (tables, { data, occurredAt }, account) =>
        tables.update('system_access', { system: data.system, account }, { notice_at: occurredAt }),
      CompromiseReported(tables, _, account) {
        tables.update('group_members', { account }, { compromised: 1 });
        oweReplacement(tables, { account, collected: 1 }, 'member-compromised');
      },
      PasswordChanged: (tables, _, account) =>
        tables.update('group_members', { account }, { compromised: 0 }),
      AccountDatesSet: (tables, { data }, account) =>
        tables.run('REPLACE INTO account_ends VALUES (?, ?)', account, data.endsAt),
      AccessSuspended(tables, { data }, account) {
        if (!data.systems) oweReplacement(tables, { account }, 'member-suspended');
      },
      AccountErased(tables, _, account) {
        tables.delete('system_access', { account });
        oweReplacement(tables, { account }, 'member-erased');
      },
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
    on(groups, {
      GroupCreated: (tables, { data }, group) =>
        data.members.forEach((account) => join(tables, group, account)),
      GroupMemberAdded: (tables, { data }, group) => join(tables, group, data.accountName),
      GroupMemberRemoved: (tables, { data }, group) =>
        tables.delete('group_members', { group_name: group, account: data.accountName }),
      GroupClosed: (tables, _, group) => tables.delete('group_members', { group_name: group }),
      GroupPasswordGenerated: (tables, _, group) =>
        tables.run(
          `UPDATE group_members SET collected = 0,
             replacement_owed = iif(replacement_owed = 'member-erased', replacement_owed, NULL)
           WHERE group_name = ?`,
          group,
        ),
      GroupPasswordCollected(tables, { data }, group) {
        const member = { group_name: group, account: data.accountName };
        tables.update('group_members', member, { collected: 1 });
        // A collection that was under way when a compromise was reported can be stored after it.
        oweReplacement(tables, { ...member, compromised: 1 }, 'member-compromised');
      },
      ignores: ['sign-ins'],
    }),
  ],
};

function join(tables: Tables, group: string, account: string): void {
  tables.run(
    'INSERT OR IGNORE INTO group_members (group_name, account) VALUES (?, ?)',
    group,
    account,
  );
}

function oweReplacement(tables: Tables, members: Columns, reason: OwedReplacement['reason']): void {
  tables.update('group_members', members, { replacement_owed: reason });
}

export interface OwedReplacement {
  readonly accountName: string;
  readonly reason: 'member-suspended' | 'member-compromised' | 'member-erased' | 'member-ended';
}

/** Members who must leave come first, because the new password made for them serves the rest too. */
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

export function groupsOfMember(tables: Tables, account: string): string[] {
  return tables.column(
    'SELECT group_name FROM group_members WHERE account = ? ORDER BY 1',
    account,
  );
}
