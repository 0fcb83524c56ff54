import { accounts } from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';
import { tally } from '../../tally';

/** One row for each account that has not been erased, with what lists filter it by. */
export const accountList: Projection = {
  name: 'accounts',
  version: 1,
  schema: `
    CREATE TABLE accounts (
      name TEXT PRIMARY KEY,
      starts_at TEXT,
      ends_at TEXT,
      suspended INTEGER NOT NULL DEFAULT 0, -- from all access
      compromised INTEGER NOT NULL DEFAULT 0 -- and given no other password since
    ) STRICT, WITHOUT ROWID;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS accounts_ending ON accounts (ends_at) WHERE ends_at IS NOT NULL;
    CREATE INDEX IF NOT EXISTS accounts_suspended ON accounts (name) WHERE suspended;
    CREATE INDEX IF NOT EXISTS accounts_compromised ON accounts (name) WHERE compromised;
    ${tally('suspension_tally', 'accounts', { suspended: '$.suspended' })}`,

  handlers: [
    on(accounts, {
      AccountRegistered: (tables, _, name) =>
        tables.run('INSERT OR IGNORE INTO accounts (name) VALUES (?)', name),
      AccountDatesSet: (tables, { data }, name) =>
        tables.update('accounts', { name }, { starts_at: data.startsAt, ends_at: data.endsAt }),
      AccessSuspended(tables, { data }, name) {
        if (!data.systems) tables.update('accounts', { name }, { suspended: 1 });
      },
      AccessReinstated(tables, { data }, name) {
        if (!data.systems) tables.update('accounts', { name }, { suspended: 0 });
      },
      CompromiseReported: (tables, _, name) =>
        tables.update('accounts', { name }, { compromised: 1 }),
      InitialPasswordIssued: endCompromise,
      AssistedResetPerformed: endCompromise,
      PasswordChanged: endCompromise,
      PasswordImported: endCompromise,
      AccountErased: (tables, _, name) => tables.delete('accounts', { name }),
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],
};

function endCompromise(tables: Tables, _: unknown, name: string): void {
  tables.run('UPDATE accounts SET compromised = 0 WHERE name = ? AND compromised', name);
}
