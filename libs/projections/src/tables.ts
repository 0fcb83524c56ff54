import {
  removeDatabase,
  Sqlite,
  sqliteCodeOf,
  truncateJournal,
  type Statement,
} from '@passledger/storage';
import { HeldChanges } from './held-changes';

export type Value = string | number | null;
export type Columns = Record<string, Value>;
type Parameters = Value[] | [Columns];

const MAX_STATEMENTS = 500;
const CACHE_KIB = 8192;
const BULK_CACHE_KIB = 32_768;
/** Bounds the memory that a full disk can cost while other instances go on appending. */
const MAX_HELD_TRANSACTIONS = 50_000;

/** This instance's own SQLite file of read models. Nothing in it is the only copy. */
export class Tables {
  private readonly database: Sqlite.Database;
  private readonly statements = new Map<string, Statement>();
  /** True at the start, because the process may have crashed after an erasure, before emptying it. */
  private mustEmptyJournal = true;
  private held: HeldChanges | undefined;

  /** `onFull` is told when the file stops taking writes, and changes begin to be held in memory. */
  constructor(
    path: string,
    private readonly onFull?: (error: Error) => void,
  ) {
    this.database = new Sqlite(path);
    try {
      this.database.pragma('journal_mode = WAL');
      // A power cut may lose the last commits, but loses their checkpoint with them.
      this.database.pragma('synchronous = NORMAL');
      this.database.pragma(`cache_size = -${CACHE_KIB}`);
      // An erased person's keys must not linger in a free page.
      this.database.pragma('secure_delete = ON');
      // Try a write, so that a read-only file fails now and not at the next event.
      this.database.exec('BEGIN; PRAGMA user_version = 0; ROLLBACK');
    } catch (error) {
      this.database.close();
      throw error;
    }
  }

  static remove(path: string): void {
    removeDatabase(path);
  }

  static isDamage(error: unknown): boolean {
    return /^SQLITE_(CORRUPT|NOTADB)/.test(sqliteCodeOf(error));
  }

  static isFailure(error: unknown): error is Error {
    return /^SQLITE_(FULL|IOERR|READONLY|CANTOPEN)/.test(sqliteCodeOf(error));
  }

  run(sql: string, ...parameters: Parameters): void {
    this.prepared(sql).run(...parameters);
  }

  all<Row>(sql: string, ...parameters: Parameters): Row[] {
    return this.prepared(sql).all(...parameters) as Row[];
  }

  /** The first row of a query that always has one. */
  one<Row>(sql: string, ...parameters: Parameters): Readonly<Row> {
    return this.prepared(sql).get(...parameters) as Row;
  }

  /** The first column of each row. */
  column<Cell = string>(sql: string, ...parameters: Parameters): Cell[] {
    return this.prepared(sql)
      .pluck()
      .all(...parameters) as Cell[];
  }

  /** The first column of each row, parsed as JSON. */
  json<Cell>(sql: string, ...parameters: Parameters): Cell[] {
    return this.column(sql, ...parameters).map((text) => JSON.parse(text) as Cell);
  }

  /** The first column of the first row, or 0 if there is no row. */
  count(sql: string, ...parameters: Parameters): number {
    return this.column<number>(sql, ...parameters)[0] ?? 0;
  }

  /** Sets columns in the rows that match `key`. Names of tables and columns must come from code. */
  update(table: string, key: Columns, changes: Columns): void {
    const sql = `UPDATE ${table} SET ${equalities(changes, ', ')} WHERE ${equalities(key, ' AND ')}`;
    this.run(sql, ...Object.values(changes), ...Object.values(key));
  }

  delete(table: string, key: Columns): void {
    this.run(`DELETE FROM ${table} WHERE ${equalities(key, ' AND ')}`, ...Object.values(key));
  }

  define(schema: string): void {
    this.database.exec(schema);
  }

  /** Whether everything that the schema defines is here, as it defines it. */
  holds(schema: string): boolean {
    const model = new Sqlite(':memory:').exec(schema);
    const [wanted = [], present = []] = [model, this.database].map((database) =>
      database.prepare('SELECT sql FROM sqlite_schema').pluck().all(),
    );
    model.close();
    return wanted.every((definition) => present.includes(definition));
  }

  /** On a full disk `work` is run more than once, so it must change nothing but these tables. */
  transaction(work: () => void): void {
    if (this.held && this.held.count >= MAX_HELD_TRANSACTIONS) this.held.save();
    if (this.held) return this.held.add(work);
    if (this.database.inTransaction) return work();
    try {
      this.database.transaction(work)();
    } catch (error) {
      if (!Tables.isFailure(error)) throw error;
      this.onFull?.(error);
      this.held = new HeldChanges(this.database, () => this.committed());
      return this.held.add(work);
    }
    this.committed();
  }

  /** Joins all the transactions in `work` into one, so that each page is written only once. */
  async bulk(work: () => Promise<void>): Promise<void> {
    const { database } = this;
    this.held?.save();
    database.exec(`PRAGMA cache_size = -${BULK_CACHE_KIB}; BEGIN`);
    try {
      await work();
      database.exec('COMMIT');
    } finally {
      if (database.inTransaction) database.exec('ROLLBACK');
      if (database.open) database.pragma(`cache_size = -${CACHE_KIB}`);
    }
    // The journal is now as large as all that was written.
    this.mustEmptyJournal = !truncateJournal(database);
  }

  /** The write-ahead log keeps former versions of pages, and with them deleted rows. */
  emptyJournalAtCommit(): void {
    this.mustEmptyJournal = true;
  }

  close(): void {
    // Changes held in memory are lost with their checkpoint, so the next start applies them again.
    this.held?.abandon();
    this.database.close();
  }

  private committed(): void {
    this.held = undefined;
    if (this.mustEmptyJournal) this.mustEmptyJournal = !truncateJournal(this.database);
  }

  private prepared(sql: string): Statement {
    this.held?.reopen();
    let statement = this.statements.get(sql);
    if (statement) return statement;
    // Filters combine into more statements than are worth keeping.
    if (this.statements.size >= MAX_STATEMENTS) this.statements.clear();
    this.statements.set(sql, (statement = this.database.prepare(sql)));
    return statement;
  }
}

function equalities(columns: Columns, separator: string): string {
  return Object.keys(columns)
    .map((column) => `${column} = ?`)
    .join(separator);
}
