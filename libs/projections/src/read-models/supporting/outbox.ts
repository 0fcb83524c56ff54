import {
  deliveries,
  isLink,
  notificationsFor,
  type Instant,
  type Notification,
  type LogEvent,
  type MailEvent,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Columns, Tables } from '../../tables';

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

  handlers: [
    enqueue,
    on(deliveries, {
      MailSent(tables, event) {
        const { copies, transport = null } = event.data;
        const status = onLastCopy(`iif(refused, 'refused', 'sent')`);
        set(tables, event, `sent = sent + 1, transport = @transport, ${status}`, {
          copies,
          transport,
        });
        tables.run('DELETE FROM mail_outage');
      },
      MailRefused(tables, event) {
        const { copies, failure } = event.data;
        const changes = `refused = refused + 1, refusal = @refusal, refused_position = @position,
          ${onLastCopy(`'refused'`)}`;
        const refusal = failure ? JSON.stringify(failure) : null;
        set(tables, event, changes, { copies, refusal, position: event.position });
        tables.run('DELETE FROM mail_outage');
      },
      MailDeferred(tables, event) {
        const failure = JSON.stringify(event.data.failure);
        tables.run('DELETE FROM mail_outage');
        // An outage also explains the wait of notifications that were never tried.
        if (event.data.failure.affects === 'all-mail') {
          tables.run('INSERT INTO mail_outage VALUES (1, ?)', failure);
        } else set(tables, event, 'deferral = @failure', { failure });
      },
      MailDropped: (tables, event) =>
        set(tables, event, `status = 'dropped', drop_reason = @why`, { why: event.data.reason }),
      MailResendRequested(tables, event) {
        const changes = `status = 'waiting', sent = 0, refused = 0, transport = NULL, deferral = NULL,
          refusal = NULL, drop_reason = NULL, resends = resends + 1, resent_at = @at`;
        set(tables, event, changes);
      },
    }),
  ],
};

/** Takes the events of every stream, because the domain decides which of them call for mail. */
function enqueue(tables: Tables, event: LogEvent): void {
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
}

function urgencyOf({ kind }: Notification, cause: LogEvent): Urgency {
  if (!isLink(kind)) return 2;
  // An import issues these by the thousand.
  return cause.type === 'InitialPasswordIssued' ? 1 : 0;
}

function set(tables: Tables, event: Recorded<MailEvent>, changes: string, values?: Columns): void {
  const { causeId, kind, accountName } = event.data;
  const row = { ...values, causeId, kind, accountName, at: event.occurredAt };
  tables.run(`UPDATE outbox SET updated_at = @at, ${changes} WHERE ${THE_NOTIFICATION}`, row);
}

/** A notification goes to each of its addresses, and is waiting until the last copy is settled. */
function onLastCopy(status: string): string {
  return `status = iif(sent + refused + 1 < @copies, 'waiting', ${status})`;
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
