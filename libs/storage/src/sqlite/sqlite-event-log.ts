import { EventEmitter, once } from 'node:events';
import type { Recorded, Sealed } from '@passledger/domain';
import type { Statement } from 'better-sqlite3';
import type { EventLog } from '../event-log';
import { InvalidCursorError } from '../store';
import type { Database } from './database';

interface Row {
  position: number;
  stream: string;
  revision: number;
  body: string;
}

const BATCH = 500;

export class SqliteEventLog implements EventLog {
  private readonly growth = new EventEmitter().setMaxListeners(0);
  private readonly insert: Statement<[string, number, string]>;
  private readonly lastRevision: Statement<[string], number | null>;
  private readonly ofStream: Statement<[string, number, number], Row>;
  private readonly ofAll: Statement<[number, number], Row>;
  private appends = 0;

  constructor(private readonly database: Database) {
    const { connection } = database;
    this.insert = connection.prepare(
      'INSERT INTO events (stream, revision, body) VALUES (?, ?, ?)',
    );
    this.lastRevision = connection
      .prepare<[string], number | null>('SELECT max(revision) FROM events WHERE stream = ?')
      .pluck();
    // SQLite plans a statement anew at each run if its limit is a bare parameter.
    this.ofStream = connection.prepare(
      'SELECT * FROM events WHERE stream = ? AND revision >= ? ORDER BY revision LIMIT ? + 0',
    );
    this.ofAll = connection.prepare(
      'SELECT * FROM events WHERE position > ? ORDER BY position LIMIT ? + 0',
    );
  }

  async append(events: readonly Sealed[]): Promise<'appended' | 'conflict'> {
    const [first] = events;
    if (!first) return 'appended';
    const outcome = await this.database.write(() => {
      if ((this.lastRevision.get(first.stream) ?? -1) !== first.revision - 1) {
        const there = this.ofStream.all(first.stream, first.revision, events.length).map(toEvent);
        return events.every(({ id }, index) => there[index]?.id === id) ? 'appended' : 'conflict';
      }
      for (const { stream, revision, ...body } of events) {
        this.insert.run(stream, revision, JSON.stringify(body));
      }
      return 'appended';
    });
    this.appends += 1;
    this.growth.emit('append');
    return outcome;
  }

  readStream(stream: string, from: number, limit: number): Promise<Recorded[]> {
    return this.database.read(() => this.ofStream.all(stream, from, limit).map(toEvent));
  }

  readAll(after: string | undefined, limit: number): Promise<Recorded[]> {
    return this.database.read(() => {
      if (after !== undefined && !/^\d{1,15}$/.test(after)) throw new InvalidCursorError();
      // Start below zero, or a row that someone gave a negative position would miss every export.
      return this.ofAll.all(Number(after ?? -Infinity), limit).map(toEvent);
    });
  }

  async *subscribe(after: string | undefined, signal: AbortSignal): AsyncIterable<Recorded[]> {
    let cursor = after;
    while (!signal.aborted) {
      const seen = this.appends;
      const events = await this.readAll(cursor, BATCH);
      if (events.length > 0) {
        cursor = events.at(-1)?.cursor;
        yield events;
      } else if (seen === this.appends) {
        // Rejects only when the signal aborts, which ends the loop.
        await once(this.growth, 'append', { signal }).catch(() => undefined);
      }
    }
  }
}

/** A body that is not even JSON comes back empty, so that it fails its seal like any forgery. */
function toEvent({ position, stream, revision, body }: Row): Recorded {
  let parsed: unknown;
  try {
    parsed = JSON.parse(body);
  } catch {
    parsed = null;
  }
  const event = typeof parsed === 'object' && parsed !== null ? parsed : {};
  return Object.assign(event as Sealed, { stream, revision, position, cursor: String(position) });
}
