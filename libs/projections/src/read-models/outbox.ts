import { letterId, lettersFor, type Letter } from '@passledger/domain';
import type { Projection } from '../projection';
import type { Tables } from '../tables';

export interface WaitingLetter extends Letter {
  readonly sequence: number;
  /** Where its cause is in the log. */
  readonly stream: string;
  readonly revision: number;
}

/** Letters that the log calls for and does not yet record as settled. So a rebuild sends nothing. */
export const outbox: Projection = {
  name: 'outbox',
  version: 1,
  schema: `
    CREATE TABLE outbox (
      sequence INTEGER PRIMARY KEY AUTOINCREMENT,
      id TEXT NOT NULL UNIQUE,
      cause_id TEXT NOT NULL,
      kind TEXT NOT NULL,
      account TEXT,
      stream TEXT NOT NULL,
      revision INTEGER NOT NULL
    ) STRICT;
    CREATE INDEX outbox_by_account ON outbox (account);
    CREATE TABLE refused_mail (
      position INTEGER PRIMARY KEY, occurred_at TEXT NOT NULL, kind TEXT NOT NULL, account TEXT
    ) STRICT;`,

  apply(tables, event): void {
    for (const letter of lettersFor(event)) {
      tables.run(
        'INSERT INTO outbox VALUES (NULL, ?, ?, ?, ?, ?, ?)',
        letterId(letter),
        letter.causeId,
        letter.kind,
        letter.accountName,
        event.stream,
        event.revision,
      );
    }
    if (event.type === 'MailRefused') {
      const { kind, accountName } = event.data;
      tables.run(
        'INSERT INTO refused_mail VALUES (?, ?, ?, ?)',
        event.position,
        event.occurredAt,
        kind,
        accountName,
      );
    }
    // A letter's stream holds one event for each copy.
    const settled =
      event.type === 'MailDropped' ||
      ((event.type === 'MailSent' || event.type === 'MailRefused') &&
        event.revision + 1 >= event.data.copies);
    if (settled) tables.run('DELETE FROM outbox WHERE id = ?', letterId(event.data));
  },
};

export function waitingLetters(tables: Tables, after: number): WaitingLetter[] {
  return tables.all(
    `SELECT sequence, cause_id AS causeId, kind, account AS accountName, stream, revision
     FROM outbox WHERE sequence > ? ORDER BY sequence LIMIT 200`,
    after,
  );
}

export function countWaitingLetters(tables: Tables): number {
  return tables.count('SELECT count(*) FROM outbox');
}

export function hasWaitingLetters(tables: Tables, accountName: string): boolean {
  return tables.count('SELECT count(*) FROM outbox WHERE account = ?', accountName) > 0;
}
