import {
  accounts,
  evolveAccountGuesses,
  lockedUntil,
  NO_GUESSES,
  type AccountEvent,
  type Guesses,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';

/** When each account's last lock ends. An account that has never been locked has no row. */
export const locks: Projection = {
  name: 'locks',
  version: 1,
  schema: `
    CREATE TABLE locks (
      account TEXT PRIMARY KEY, guesses TEXT NOT NULL, locked_until TEXT
    ) STRICT, WITHOUT ROWID;`,
  indexes: 'CREATE INDEX IF NOT EXISTS locks_by_end ON locks (locked_until);',

  handlers: [
    on(accounts, {
      LockImposed: evolve,
      LockLifted: evolve,
      InitialPasswordIssued: evolve,
      AssistedResetPerformed: evolve,
      PasswordChanged: evolve,
      SecurityQuestionsSet: evolve,
      SecondFactorReset: evolve,
      CompromiseReported: evolve,
      AccountErased: (tables, _, account) => tables.delete('locks', { account }),
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],
};

function evolve(tables: Tables, event: Recorded<AccountEvent>, account: string): void {
  const [before] = tables.json<Guesses>('SELECT guesses FROM locks WHERE account = ?', account);
  if (!before && event.type !== 'LockImposed') return;
  const guesses = evolveAccountGuesses(before ?? NO_GUESSES, event);
  const until = lockedUntil(guesses, event.occurredAt);
  tables.run('REPLACE INTO locks VALUES (?, ?, ?)', account, JSON.stringify(guesses), until);
}
