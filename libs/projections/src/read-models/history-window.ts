import {
  accounts,
  evolveHistory,
  historyWindow as hashesInWindow,
  policies,
  type AccountEvent,
  type Instant,
  type PasswordHistory,
  type PolicyEvent,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../projection';
import type { Tables } from '../tables';

/** The domain's history, and when each of its passwords was set. Imports bring no earlier dates. */
type DatedHistory = PasswordHistory & { readonly setAt: readonly (Instant | null)[] };

/**
 * Clause 27: the passwords that an account cannot use again. It stores every password that the
 * account remembers, and the policy's size cuts the window on reading. So an amendment changes
 * one row, and takes effect at once, as it does for the next change of password.
 */
export const historyWindow: Projection = {
  name: 'history-window',
  version: 2,
  schema: `
    CREATE TABLE histories (account TEXT PRIMARY KEY, history TEXT NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE history_size (id INTEGER PRIMARY KEY, size INTEGER NOT NULL) STRICT;`,

  handlers: [
    on(accounts, {
      PasswordImported: (tables, event, account) =>
        evolve(tables, event, account, event.data.setAt),
      PasswordChanged: (tables, event, account) => evolve(tables, event, account, event.occurredAt),
      AccountErased: (tables, _, account) => tables.delete('histories', { account }),
      // Issued passwords take no place in the history, and rehashing moves no password in it.
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
    on(policies, { PolicyAdopted: resize, PolicyAmended: resize }),
  ],
};

/** When each password in the account's window was set, newest first. */
export function historyWindowOf(tables: Tables, account: string): { setAt: Instant | null }[] {
  const stored = historyOf(tables, account);
  const hashes = hashesInWindow(stored, tables.count('SELECT size FROM history_size'));
  return hashes.map((_, index) => ({ setAt: stored.setAt[index] ?? null }));
}

function evolve(
  tables: Tables,
  event: Recorded<AccountEvent>,
  account: string,
  at: Instant | null,
): void {
  const before = historyOf(tables, account);
  const { history, reported } = evolveHistory(before, event);
  const after = { history, reported, setAt: [at, ...before.setAt].slice(0, history.length) };
  tables.run('REPLACE INTO histories VALUES (?, ?)', account, JSON.stringify(after));
}

function resize(tables: Tables, { data }: PolicyEvent): void {
  tables.run('REPLACE INTO history_size VALUES (1, ?)', data.policy.historySize);
}

function historyOf(tables: Tables, account: string): DatedHistory {
  const sql = 'SELECT history FROM histories WHERE account = ?';
  return tables.json<DatedHistory>(sql, account)[0] ?? { history: [], reported: [], setAt: [] };
}
