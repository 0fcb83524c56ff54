import {
  accounts,
  evolveHistory,
  historyWindowDates,
  policies,
  type AccountEvent,
  type DatedHistory,
  type Instant,
  type PolicyEvent,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../projection';
import type { Tables } from '../tables';

/**
 * Clause 27: the passwords that an account cannot use again. It stores every password that the
 * account remembers, and the policy's size cuts the window on reading. So an amendment changes
 * one row, and takes effect at once, as it does for the next change of password.
 */
export const historyWindow: Projection = {
  name: 'history-window',
  version: 3,
  schema: `
    CREATE TABLE histories (account TEXT PRIMARY KEY, history TEXT NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE history_size (id INTEGER PRIMARY KEY, size INTEGER NOT NULL) STRICT;`,

  handlers: [
    on(accounts, {
      PasswordImported: evolve,
      PasswordChanged: evolve,
      AccountErased: (tables, _, account) => tables.delete('histories', { account }),
      // Issued passwords take no place in the history, and rehashing moves no password in it.
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
    on(policies, { PolicyAdopted: resize, PolicyAmended: resize }),
  ],
};

/** When each password in the account's window was set, newest first. */
export function historyWindowOf(tables: Tables, account: string): { setAt: Instant | null }[] {
  const size = tables.count('SELECT size FROM history_size');
  return historyWindowDates(historyOf(tables, account), size).map((setAt) => ({ setAt }));
}

function evolve(tables: Tables, event: Recorded<AccountEvent>, account: string): void {
  const after = evolveHistory(historyOf(tables, account), event);
  tables.run('REPLACE INTO histories VALUES (?, ?)', account, JSON.stringify(after));
}

function resize(tables: Tables, { data }: PolicyEvent): void {
  tables.run('REPLACE INTO history_size VALUES (1, ?)', data.policy.historySize);
}

function historyOf(tables: Tables, account: string): DatedHistory {
  const sql = 'SELECT history FROM histories WHERE account = ?';
  return (
    tables.json<DatedHistory>(sql, account)[0] ?? { history: [], reported: [], historySetAt: [] }
  );
}
