import type { Sqlite } from '@passledger/storage';

const FIRST_WAIT_MS = 1000;
const LONGEST_WAIT_MS = 60_000;

/**
 * Changes for which the disk has no room. They stay in a transaction that is left open, so queries
 * see them although nothing has been written. A commit is tried from time to time.
 */
export class HeldChanges {
  /** SQLite rolls back a commit that fails, so the changes are kept to be made again. */
  private readonly changes: (() => void)[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly database: Sqlite.Database,
    private readonly onSaved: () => void,
  ) {
    // Otherwise a large transaction would write its pages, or a journal, before its commit.
    database.exec('PRAGMA cache_spill = OFF; PRAGMA temp_store = MEMORY');
    this.saveAfter(FIRST_WAIT_MS);
  }

  get count(): number {
    return this.changes.length;
  }

  add(change: () => void): void {
    this.reopen();
    this.database.transaction(change)();
    this.changes.push(change);
  }

  /** Call it before every query: it makes the changes again if they have been rolled back. */
  reopen(): void {
    if (this.database.inTransaction) return;
    this.database.exec('BEGIN');
    try {
      for (const change of this.changes) change();
    } catch (error) {
      this.rollBack();
      throw error;
    }
  }

  /** Throws if there is still no room. */
  save(): void {
    this.reopen();
    try {
      this.database.exec('COMMIT');
    } finally {
      this.rollBack();
    }
    this.abandon();
    this.database.exec('PRAGMA cache_spill = ON; PRAGMA temp_store = DEFAULT');
    this.onSaved();
  }

  abandon(): void {
    clearTimeout(this.timer);
  }

  private rollBack(): void {
    if (this.database.inTransaction) this.database.exec('ROLLBACK');
  }

  private saveAfter(waitMs: number): void {
    this.timer = setTimeout(() => {
      try {
        this.save();
      } catch {
        this.saveAfter(Math.min(2 * waitMs, LONGEST_WAIT_MS));
      }
    }, waitMs).unref();
  }
}
