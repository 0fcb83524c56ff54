import Sqlite from 'better-sqlite3';
import { StoreUnavailableError } from '../store';

const SCHEMA = `
  CREATE TABLE IF NOT EXISTS events (
    position INTEGER PRIMARY KEY,
    stream   TEXT NOT NULL,
    revision INTEGER NOT NULL,
    body     TEXT NOT NULL,
    UNIQUE (stream, revision)
  ) STRICT;
  CREATE TABLE IF NOT EXISTS vault (
    shelf   TEXT NOT NULL,
    id      TEXT NOT NULL,
    owner   TEXT NOT NULL,
    version INTEGER NOT NULL,
    sealed  BLOB NOT NULL,
    PRIMARY KEY (shelf, id)
  ) STRICT, WITHOUT ROWID;`;

interface Write {
  readonly run: () => unknown;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
}

/** One connection, whose writes are durable when they resolve. */
export class Database {
  readonly connection: Sqlite.Database;
  private waiting: Write[] = [];

  constructor(path: string) {
    this.connection = guarded(() => {
      const connection = new Sqlite(path);
      connection.pragma('journal_mode = WAL');
      connection.pragma('synchronous = FULL');
      // A destroyed vault entry must not linger in a free page.
      connection.pragma('secure_delete = ON');
      connection.exec(SCHEMA);
      return connection;
    });
  }

  read<T>(run: () => T): Promise<T> {
    return new Promise((resolve) => resolve(guarded(run)));
  }

  /** Writes that arrive in one turn of the event loop share a transaction, and so one fsync. */
  write<T>(run: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ run, resolve, reject }) === 1) setImmediate(() => this.commit());
    });
  }

  close(): void {
    this.commit();
    this.connection.close();
  }

  private commit(): void {
    const writes = this.waiting.splice(0);
    if (writes.length === 0) return;
    try {
      const results = guarded(() =>
        this.connection.transaction(() => writes.map(({ run }) => run())).immediate(),
      );
      writes.forEach(({ resolve }, index) => resolve(results[index] as never));
    } catch (error) {
      for (const { reject } of writes) reject(error);
    }
  }
}

function guarded<T>(run: () => T): T {
  try {
    return run();
  } catch (cause) {
    if (!(cause instanceof Sqlite.SqliteError)) throw cause;
    throw new StoreUnavailableError(`The SQLite store failed: ${cause.message}.`, { cause });
  }
}
