import {
  accounts,
  evolveDates,
  NO_DATES,
  type AccountEvent,
  type AnnouncedDates,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';

/** When the start and the end of each account that has dates are to be announced. */
export const dates: Projection = {
  name: 'dates',
  version: 1,
  schema: `
    CREATE TABLE dates (
      account TEXT PRIMARY KEY,
      dates TEXT NOT NULL, -- the domain's state; the rest follows from it
      start_due_at TEXT,
      end_due_at TEXT,
      unreminded_end TEXT
    ) STRICT, WITHOUT ROWID;`,
  indexes: `
    CREATE INDEX IF NOT EXISTS dates_starting ON dates (start_due_at) WHERE start_due_at IS NOT NULL;
    CREATE INDEX IF NOT EXISTS dates_ending ON dates (end_due_at) WHERE end_due_at IS NOT NULL;
    CREATE INDEX IF NOT EXISTS dates_unreminded ON dates (unreminded_end) WHERE unreminded_end IS NOT NULL;`,

  handlers: [
    on(accounts, {
      AccountDatesSet: evolve,
      AccountStarted: evolve,
      AccountEnded: evolve,
      EndReminderDue: evolve,
      AccountErased: (tables, _, account) => tables.delete('dates', { account }),
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],
};

function evolve(tables: Tables, event: Recorded<AccountEvent>, account: string): void {
  const sql = 'SELECT dates FROM dates WHERE account = ?';
  const [before = NO_DATES] = tables.json<AnnouncedDates>(sql, account);
  const now = { ...before, ...evolveDates(before, event) };
  tables.run(
    'INSERT OR REPLACE INTO dates VALUES (?, ?, ?, ?, ?)',
    account,
    JSON.stringify(now),
    now.startDueAt,
    now.endDueAt,
    now.endReminded ? null : now.endsAt,
  );
}
