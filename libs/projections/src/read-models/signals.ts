import {
  accounts,
  SIGNALLED_EVENTS,
  signalForSystem,
  signalOf,
  type Instant,
  type Recorded,
  type Signal,
  type SignalledEvent,
  type SignalType,
} from '@passledger/domain';
import { InvalidCursorError } from '@passledger/storage';
import { on, type Projection } from '../projection';
import type { Columns, Tables } from '../tables';

/** The cursor before the first signal. */
export const FIRST_SIGNAL_CURSOR = 'start';

/** One read looks at no more signals than this, so that a narrow filter cannot hold up sign-ins. */
const MAX_SEARCHED = 20_000;

const appendsEach = Object.fromEntries(SIGNALLED_EVENTS.map((type) => [type, append])) as Record<
  SignalledEvent['type'],
  typeof append
>;

/** Every signal in the order of the log, and the stretches of them that each system may hear. */
export const signals: Projection = {
  name: 'signals',
  version: 1,
  schema: `
    CREATE TABLE signals (
      number INTEGER PRIMARY KEY, -- counts from 1 with no gaps, and never leaves this file
      id TEXT NOT NULL,
      type TEXT NOT NULL,
      occurred_at TEXT NOT NULL,
      account TEXT NOT NULL,
      data TEXT NOT NULL
    ) STRICT;
    CREATE TABLE signal_audiences (
      system TEXT NOT NULL,
      account TEXT NOT NULL,
      granted INTEGER NOT NULL, -- the number of the signal that granted access
      withdrawn INTEGER,
      PRIMARY KEY (system, account, granted)
    ) STRICT, WITHOUT ROWID;`,
  indexes: 'CREATE INDEX IF NOT EXISTS signals_by_time ON signals (occurred_at);',

  handlers: [
    on(accounts, {
      ...appendsEach,
      SystemAccessGranted(tables, event, account) {
        append(tables, event, account);
        const sql = 'INSERT INTO signal_audiences VALUES (?, ?, last_insert_rowid(), NULL)';
        tables.run(sql, event.data.system, account);
      },
      SystemAccessWithdrawn(tables, event, account) {
        append(tables, event, account);
        tables.run(
          `UPDATE signal_audiences SET withdrawn = last_insert_rowid()
           WHERE system = ? AND account = ? AND withdrawn IS NULL`,
          event.data.system,
          account,
        );
      },
      ignores: ['profile', 'access', 'passwords', 'sign-ins', 'recovery', 'factors'],
    }),
  ],
};

function append(tables: Tables, event: Recorded<SignalledEvent>, account: string): void {
  const { id, type, timestamp, data } = signalOf(event, account);
  const sql = 'INSERT INTO signals VALUES (NULL, ?, ?, ?, ?, ?)';
  tables.run(sql, id, type, timestamp, account, JSON.stringify(data));
}

export interface SignalFilter {
  /** Every type, if it is left out. */
  readonly types?: readonly SignalType[];
  /** Only signals of this time or later. */
  readonly since?: Instant;
  /** Only what a subscriber that is limited to this system may hear. */
  readonly system?: string;
}

export type ListedSignal = Signal & { readonly cursor: string };

export interface SignalBatch {
  readonly items: ListedSignal[];
  /** Where to read on. It has also moved past the signals that the filter left out. */
  readonly cursor: string;
  /** Whether signals follow the cursor. A batch can be short, or empty, and still have more. */
  readonly hasMore: boolean;
}

interface Row {
  readonly id: string;
  readonly type: SignalType;
  readonly timestamp: Instant;
  readonly data: string;
  readonly number: number;
}

const MATCHES = `
  (:types IS NULL OR type IN (SELECT value FROM json_each(:types)))
  AND (:since IS NULL OR +occurred_at >= :since)
  AND (:system IS NULL OR EXISTS (
    SELECT 1 FROM signal_audiences AS heard
    WHERE heard.system = :system AND heard.account = signals.account
      AND number BETWEEN granted AND ifnull(withdrawn, number)))`;

/**
 * Up to `limit` signals after the cursor, oldest first. It throws `InvalidCursorError` if the
 * cursor names no signal of this log, as it may after an older backup has been restored.
 */
export function signalsAfter(
  tables: Tables,
  cursor: string | undefined,
  { limit, ...filter }: SignalFilter & { readonly limit: number },
): SignalBatch {
  const last = lastNumber(tables);
  const after = startOf(tables, cursor, filter.since);
  const until = Math.min(last, after + MAX_SEARCHED);
  const rows = tables.all<Row>(
    `SELECT id, type, occurred_at AS timestamp, data, number FROM signals
     WHERE number > :after AND number <= :until AND ${MATCHES} ORDER BY number LIMIT :limit`,
    { ...parametersOf(filter), after, until, limit: limit + 1 },
  );
  const reached = rows.length > limit ? (rows[limit - 1]?.number ?? after) : until;
  const { system } = filter;
  const items = rows
    .slice(0, limit)
    .map(listed)
    .flatMap((signal) => (system === undefined ? signal : (signalForSystem(signal, system) ?? [])));
  return { items, cursor: cursorAt(tables, reached), hasMore: reached < last };
}

/** How many signals of these types follow the cursor. */
export function countSignalsAfter(
  tables: Tables,
  cursor: string | undefined,
  types?: readonly SignalType[],
): number {
  const after = numberOf(tables, cursor);
  if (!types) return lastNumber(tables) - after;
  const sql = `SELECT count(*) FROM signals WHERE number > :after AND ${MATCHES}`;
  return tables.count(sql, { ...parametersOf({ types }), after });
}

/** The cursor from which only signals that are yet to come are read. */
export function lastSignalCursor(tables: Tables): string {
  return cursorAt(tables, lastNumber(tables));
}

/** The cursor just before the first signal of this time or later. */
export function signalCursorBefore(tables: Tables, since: Instant): string {
  return cursorAt(tables, startOf(tables, undefined, since));
}

/**
 * For a stored cursor, whose reader cannot start again. A rebuild leaves out a signal whose event
 * has been damaged. If the cursor names such a signal, this gives the cursor before its time.
 */
export function survivingSignalCursor(tables: Tables, cursor: string): string {
  if (cursor === FIRST_SIGNAL_CURSOR) return cursor;
  const { timestamp, number } = findSignal(tables, cursor);
  return number > 0 ? cursor : signalCursorBefore(tables, timestamp);
}

function parametersOf({ types, since, system }: SignalFilter): Columns {
  return {
    types: types ? JSON.stringify(types) : null,
    since: since ?? null,
    system: system ?? null,
  };
}

function listed({ id, type, timestamp, data }: Row): ListedSignal {
  const signal = { id, type, timestamp, data: JSON.parse(data) as unknown } as Signal;
  return { ...signal, cursor: cursorOf(signal) };
}

function lastNumber(tables: Tables): number {
  return tables.count('SELECT number FROM signals ORDER BY number DESC LIMIT 1');
}

function startOf(tables: Tables, cursor: string | undefined, since: Instant | undefined): number {
  if (cursor !== undefined || since === undefined) return numberOf(tables, cursor);
  // The clocks of instances differ a little, so the earliest time need not come first in the log.
  const sql = 'SELECT min(number) FROM signals INDEXED BY signals_by_time WHERE occurred_at >= ?';
  const first = tables.count(sql, since);
  return first === 0 ? lastNumber(tables) : first - 1;
}

/**
 * A cursor names a signal by its time and id, which are sealed in its event. So it means the same
 * on every instance, and after a rebuild or a migration, which a position in the store would not.
 * The time is there so that the index of times can find the signal, and no second index is needed.
 */
function cursorOf({ timestamp, id }: Pick<Signal, 'timestamp' | 'id'>): string {
  return Buffer.from(`${timestamp} ${id}`).toString('base64url');
}

function cursorAt(tables: Tables, number: number): string {
  const sql = 'SELECT id, occurred_at AS timestamp FROM signals WHERE number = ?';
  const [signal] = tables.all<Pick<Signal, 'timestamp' | 'id'>>(sql, number);
  return signal ? cursorOf(signal) : FIRST_SIGNAL_CURSOR;
}

function numberOf(tables: Tables, cursor = FIRST_SIGNAL_CURSOR): number {
  if (cursor === FIRST_SIGNAL_CURSOR) return 0;
  const { number } = findSignal(tables, cursor);
  if (number === 0) throw new InvalidCursorError();
  return number;
}

/** The number is 0 if there is no such signal. */
function findSignal(tables: Tables, cursor: string): { timestamp: Instant; number: number } {
  const [timestamp = '', id = ''] = Buffer.from(cursor, 'base64url').toString().split(' ');
  const sql = 'SELECT number FROM signals WHERE occurred_at = ? AND id = ?';
  return { timestamp, number: tables.count(sql, timestamp, id) };
}
