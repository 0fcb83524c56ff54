import {
  isLink,
  notificationsFor,
  type Instant,
  type Notification,
  type LogEvent,
  type MailEvent,
  type Recorded,
} from '@passledger/domain';
import type { Projection } from '../projection';
import type { Tables } from '../tables';

/** Most urgent first: a link that someone is waiting for, a first link, and all other mail. */
export const URGENCIES = [0, 1, 2] as const;
export type Urgency = (typeof URGENCIES)[number];

export interface OwedNotification extends Notification {
  readonly sequence: number;
  /** Where its cause is in the log. */
  readonly stream: string;
  readonly revision: number;
}

const OWED = 'sequence, cause_id AS causeId, kind, account AS accountName, stream, revision';
const THE_NOTIFICATION = 'account IS @accountName AND cause_id = @causeId AND kind = @kind';

/** Every notification that the log calls for, and what the log says of it. So a rebuild sends nothing. */
export const outbox: Projection = {
  name: 'outbox',
  version: 2,
  schema: `
    CREATE TABLE outbox (
      sequence INTEGER PRIMARY KEY,
      cause_id TEXT NOT NULL,
      kind TEXT NOT NULL,
      account TEXT,
      stream TEXT NOT NULL,
      revision INTEGER NOT NULL,
      urgency INTEGER NOT NULL,
      caused_at TEXT NOT NULL,
      status TEXT NOT NULL DEFAULT 'waiting',
      updated_at TEXT,
      sent INTEGER NOT NULL DEFAULT 0,
      refused INTEGER NOT NULL DEFAULT 0,
      transport TEXT,
      deferral TEXT,
      refusal TEXT,
      refused_position INTEGER,
      drop_reason TEXT,
      resends INTEGER NOT NULL DEFAULT 0,
      resent_at TEXT
    ) STRICT;
    CREATE INDEX outbox_by_account ON outbox (account, cause_id);
    CREATE INDEX outbox_waiting ON outbox (urgency) WHERE status = 'waiting';
    CREATE INDEX outbox_refused ON outbox (sequence) WHERE status = 'refused';
    CREATE VIEW refused_mail AS
      SELECT refused_position AS position, updated_at AS occurred_at, kind, account
      FROM outbox INDEXED BY outbox_refused WHERE status = 'refused';
    CREATE TABLE mail_outage (id INTEGER PRIMARY KEY, failure TEXT NOT NULL) STRICT;`,

  apply(tables, event): void {
    for (const notification of notificationsFor(event)) {
      tables.run(
        `INSERT INTO outbox (cause_id, kind, account, stream, revision, urgency, caused_at)
         VALUES (?, ?, ?, ?, ?, ?, ?)`,
        notification.causeId,
        notification.kind,
        notification.accountName,
        event.stream,
        event.revision,
        urgencyOf(notification, event),
        event.occurredAt,
      );
    }
    if (event.stream.startsWith('mail-')) follow(tables, event as Recorded<MailEvent>);
  },
};

function urgencyOf({ kind }: Notification, cause: LogEvent): Urgency {
  if (!isLink(kind)) return 2;
  // An import issues these by the thousand.
  return cause.type === 'InitialPasswordIssued' ? 1 : 0;
}

function follow(tables: Tables, event: Recorded<MailEvent>): void {
  const { causeId, kind, accountName } = event.data;
  const set = (changes: string, values: Record<string, string | number | null> = {}): void => {
    const row = { causeId, kind, accountName, at: event.occurredAt, ...values };
    tables.run(`UPDATE outbox SET updated_at = @at, ${changes} WHERE ${THE_NOTIFICATION}`, row);
  };
  const unlessMore = (status: string): string =>
    `status = iif(sent + refused + 1 < @copies, 'waiting', ${status})`;

  switch (event.type) {
    case 'MailSent': {
      const { copies, transport = null } = event.data;
      const status = unlessMore(`iif(refused, 'refused', 'sent')`);
      set(`sent = sent + 1, transport = @transport, ${status}`, { copies, transport });
      tables.run('DELETE FROM mail_outage');
      return;
    }
    case 'MailRefused': {
      const { copies, failure } = event.data;
      set(
        `refused = refused + 1, refusal = @failure, refused_position = @position,
         ${unlessMore(`'refused'`)}`,
        { copies, position: event.position, failure: failure ? JSON.stringify(failure) : null },
      );
      tables.run('DELETE FROM mail_outage');
      return;
    }
    case 'MailDeferred': {
      const failure = JSON.stringify(event.data.failure);
      tables.run('DELETE FROM mail_outage');
      // It holds up the notifications that were never tried, too.
      if (event.data.failure.affects === 'all-mail') {
        tables.run('INSERT INTO mail_outage VALUES (1, ?)', failure);
      } else set('deferral = @failure', { failure });
      return;
    }
    case 'MailDropped':
      set(`status = 'dropped', drop_reason = @reason`, { reason: event.data.reason });
      return;
    case 'MailResendRequested':
      set(
        `status = 'waiting', sent = 0, refused = 0, transport = NULL, deferral = NULL,
         refusal = NULL, drop_reason = NULL, resends = resends + 1, resent_at = @at`,
      );
  }
}

export function waitingNotifications(
  tables: Tables,
  urgency: Urgency,
  after: number,
): OwedNotification[] {
  return tables.all(
    `SELECT ${OWED} FROM outbox INDEXED BY outbox_waiting
     WHERE status = 'waiting' AND urgency = ? AND sequence > ? ORDER BY sequence LIMIT 20`,
    urgency,
    after,
  );
}

/** By its `notificationId`. */
export function findNotification(tables: Tables, id: string): OwedNotification | undefined {
  const [causeId = '', kind = '', ...name] = id.split('.');
  const notification = { causeId, kind, accountName: name.length > 0 ? name.join('.') : null };
  return tables.all<OwedNotification>(
    `SELECT ${OWED} FROM outbox WHERE ${THE_NOTIFICATION}`,
    notification,
  )[0];
}

export function countWaitingNotifications(tables: Tables): number {
  return tables.count(
    `SELECT count(*) FROM outbox INDEXED BY outbox_waiting WHERE status = 'waiting'`,
  );
}

export function countResentNotifications(
  tables: Tables,
  name: string | null,
  since: Instant,
): number {
  const sql = 'SELECT count(*) FROM outbox WHERE account IS ? AND resent_at > ?';
  return tables.count(sql, name, since);
}

export function hasWaitingNotifications(tables: Tables, accountName: string): boolean {
  const sql = `SELECT count(*) FROM outbox INDEXED BY outbox_by_account
               WHERE account = ? AND status = 'waiting'`;
  return tables.count(sql, accountName) > 0;
}
