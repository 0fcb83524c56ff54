import type { Projection } from '../projection';

/** Clause 27: when each password that cannot be used again was set. */
export const historyWindow: Projection = {
  name: 'history-window',
  version: 1,
  schema: `
    CREATE TABLE history_window (
      account TEXT NOT NULL,
      sequence INTEGER NOT NULL, -- higher is newer
      set_at TEXT,
      PRIMARY KEY (account, sequence)
    ) STRICT, WITHOUT ROWID;`,

  apply(tables, event, account): void {
    const add = (sequence: number, setAt: string | null): void =>
      tables.run('INSERT INTO history_window VALUES (?, ?, ?)', account, sequence, setAt);

    switch (event.type) {
      case 'PasswordImported':
        add(event.revision, event.data.setAt);
        return event.data.earlierHashIds.forEach((_, index) => add(-1 - index, null));
      case 'PasswordChanged':
        add(event.revision, event.occurredAt);
        return tables.run(
          `DELETE FROM history_window WHERE account = @account AND sequence <= (
             SELECT sequence FROM history_window WHERE account = @account
             ORDER BY sequence DESC LIMIT 1 OFFSET @size + 0)`,
          { account, size: event.data.historySize },
        );
      case 'AccountErased':
        return tables.run('DELETE FROM history_window WHERE account = ?', account);
    }
  },
};
