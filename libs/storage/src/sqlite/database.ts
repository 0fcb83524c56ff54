import { StoreUnavailableError } from '../store';
import { Sqlite } from './driver';
import { sqliteCodeOf, sqliteFailure } from './sqlite-errors';
import { truncateJournal } from './truncate-journal';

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

const EMPTY_JOURNAL_AFTER_MS = 2000;
const BUSY_TIMEOUT_MS = 5000;

interface Write {
  readonly run: () => unknown;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
}

/** One connection, whose writes are durable when they resolve. */
export class Database {
  readonly connection: Sqlite.Database;
  private waiting: Write[] = [];
  private emptying: NodeJS.Timeout | undefined;

  constructor(private readonly path: string) {
    this.connection = this.guarded(() => {
      const connection = new Sqlite(path, { timeout: BUSY_TIMEOUT_MS });
      connection.pragma('journal_mode = WAL');
      connection.pragma('synchronous = FULL');
      // On macOS a plain fsync leaves the write in the drive's cache. Other systems ignore this.
      connection.pragma('fullfsync = ON');
      // 4 MiB: the system caches the file as well.
      connection.pragma('cache_size = -4096');
      // A destroyed vault entry must not linger in a free page.
      connection.pragma('secure_delete = ON');
      connection.exec(SCHEMA);
      return connection;
    });
    // A crash may have left destroyed entries in the write-ahead log.
    this.emptyJournalSoon();
  }

  read<T>(run: () => T): Promise<T> {
    return new Promise((resolve) => resolve(this.guarded(run)));
  }

  /** Writes that arrive in one turn of the event loop share a transaction, and so one fsync. */
  write<T>(run: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ run, resolve, reject }) === 1) setImmediate(() => this.commit());
    });
  }

  /** The write-ahead log keeps former versions of pages, and with them destroyed entries. */
  emptyJournalSoon(): void {
    this.emptying ??= setTimeout(() => {
      this.emptying = undefined;
      if (!truncateJournal(this.connection)) this.emptyJournalSoon();
    }, EMPTY_JOURNAL_AFTER_MS).unref();
  }

  async compact(): Promise<void> {
    await this.read(() => this.connection.exec('VACUUM'));
    if (!truncateJournal(this.connection)) {
      throw new StoreUnavailableError(
        'The SQLite store could not be compacted: it is being read, or the disk is full.',
      );
    }
  }

  close(): void {
    this.commit();
    clearTimeout(this.emptying);
    this.connection.close();
  }

  private commit(): void {
    const writes = this.waiting.splice(0);
    if (writes.length === 0) return;
    try {
      const results = this.guarded(() =>
        this.connection.transaction(() => writes.map(({ run }) => run())).immediate(),
      );
      writes.forEach(({ resolve }, index) => resolve(results[index] as never));
    } catch (error) {
      for (const { reject } of writes) reject(error);
    }
  }

  private guarded<T>(run: () => T): T {
    try {
      return run();
    } catch (error) {
      throw sqliteCodeOf(error) ? sqliteFailure(this.path, error as Error) : error;
    }
  }
}
