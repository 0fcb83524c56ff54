import { accounts, type Instant } from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';

/** The accounts that the access record must forget. */
export const erasures: Projection = {
  name: 'erasures',
  version: 1,
  schema: `
    CREATE TABLE erasures (name TEXT PRIMARY KEY, erased_at TEXT NOT NULL) STRICT, WITHOUT ROWID;
    CREATE INDEX erasures_by_time ON erasures (erased_at);`,

  handlers: [
    on(accounts, {
      AccountErased: (tables, event, name) =>
        tables.run('REPLACE INTO erasures VALUES (?, ?)', name, event.occurredAt),
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],
};

export function erasedSince(tables: Tables, since: Instant): Set<string> {
  return new Set(tables.column('SELECT name FROM erasures WHERE erased_at >= ?', since));
}

export function erasedAmong(tables: Tables, names: readonly (string | null)[]): Set<string> {
  const sql = 'SELECT name FROM erasures WHERE name IN (SELECT value FROM json_each(?))';
  return new Set(tables.column(sql, JSON.stringify(names)));
}
