import { setImmediate } from 'node:timers/promises';
import {
  isUse,
  showsPassword,
  type AccessRow,
  type Extent,
  type RowStore,
  type RowPage,
} from '@passledger/access-record';
import type { Instant } from '@passledger/domain';
import { KeyedMutex, type Keyring } from '@passledger/ledger';
import { sqliteFailure } from '@passledger/storage';
import { Tables } from '../tables';

/** Rows about an account, by a caller, or by a person about others and with their address. */
export type Subject = `${'account' | 'caller' | 'person'} ${string}`;

export interface PageSearch {
  readonly subject?: Subject;
  /** Only pages on which the account's right password was given. */
  readonly proven?: boolean;
  readonly from?: Instant;
  readonly to?: Instant;
  readonly order?: 'oldest' | 'newest';
}

const SCHEMA = `
  CREATE TABLE pages (
    page INTEGER PRIMARY KEY, earliest TEXT NOT NULL, latest TEXT NOT NULL, mark TEXT NOT NULL
  ) STRICT;
  CREATE TABLE mentions (
    subject TEXT NOT NULL, page INTEGER NOT NULL, proven INTEGER NOT NULL,
    PRIMARY KEY (subject, page)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE uses (subject TEXT PRIMARY KEY, at TEXT NOT NULL) STRICT, WITHOUT ROWID;`;

/** The subject of a page that does not open. */
const ANYONE = '000';
const PAGES_AT_ONCE = 4;

/**
 * This instance's index of the row store's full pages. It knows a name only by a keyed digest, holds
 * no address, and is rebuilt if it is deleted.
 */
export class AccessIndex {
  private readonly turns = new KeyedMutex();
  private opened: Tables | undefined;

  constructor(
    private readonly path: string,
    private readonly rowStore: RowStore,
    private readonly keyring: Keyring,
  ) {
    try {
      // Opening takes room on the disk, which there may not be by the first search.
      this.opened = this.open();
    } catch {
      // The first search tries again, and reports the failure.
    }
  }

  /** Resolves to the extent of which it now knows every page but the last. */
  catchUp(pause: () => Promise<void> = setImmediate): Promise<Extent> {
    return this.turns.take('', async () => {
      const extent = await this.rowStore.extent();
      for (let next = await this.resumeAt(extent); next < extent.last; next += PAGES_AT_ONCE) {
        const length = Math.min(PAGES_AT_ONCE, extent.last - next);
        const pages = await Promise.all(
          Array.from({ length }, (_, index) => this.rowStore.read(extent, next + index)),
        );
        this.change((tables) => pages.forEach((page) => this.add(tables, page)));
        await pause();
      }
      return extent;
    });
  }

  /** The full pages from `low` to `high` that may hold such rows. A negative limit is none. */
  find(search: PageSearch, low: number, high: number, limit = -1): number[] {
    const { subject, proven = false, from = '', to = '~', order } = search;
    const source = subject
      ? 'mentions JOIN pages USING (page) WHERE subject = @key AND proven >= @proven AND'
      : 'pages WHERE';
    const step = order === 'newest' ? -1 : 1;
    const sql = `SELECT page FROM ${source} page BETWEEN @low AND @high
                 AND latest >= @from AND earliest < @to
                 ORDER BY page ${step < 0 ? 'DESC' : ''} LIMIT @limit + 0`;
    const range = { proven: +proven, low, high, from, to, limit };
    return (subject ? [this.keyOf(subject), ANYONE] : [null])
      .flatMap((key) =>
        this.using((tables) => tables.all<{ page: number }>(sql, { ...range, key })),
      )
      .map(({ page }) => page)
      .sort((a, b) => (a - b) * step)
      .slice(0, limit < 0 ? undefined : limit);
  }

  lastUseOf(accountName: string): Instant | undefined {
    const key = this.keyOf(`account ${accountName}`);
    return this.using((tables) =>
      tables.all<{ at: Instant }>('SELECT at FROM uses WHERE subject = ?', key),
    )[0]?.at;
  }

  /** Call it once the subject's rows have been erased from the pages up to `high`. */
  forget(subject: Subject, high: number): void {
    const key = this.keyOf(subject);
    this.change((tables) => {
      tables.run('DELETE FROM mentions WHERE subject = ? AND page <= ?', key, high);
      tables.run('DELETE FROM uses WHERE subject = ?', key);
    });
  }

  /** Forgets expired pages. That scans the whole index, so it waits until a tenth have expired. */
  async prune({ first, last }: Extent, pause: () => Promise<void>): Promise<void> {
    const expired = this.using((tables) =>
      tables.count('SELECT count(*) FROM pages WHERE page < ?', first),
    );
    if (expired <= (last - first) / 10) return;
    for (let slice = 0; slice < 0x1000; slice++) {
      const prefix = slice.toString(16).padStart(3, '0');
      const sql = 'DELETE FROM mentions WHERE subject BETWEEN ? AND ? AND page < ?';
      this.change((tables) => tables.run(sql, prefix, `${prefix}~`, first));
      await pause();
    }
    this.change((tables) => tables.run('DELETE FROM pages WHERE page < ?', first));
  }

  close(): void {
    this.opened?.close();
    this.opened = undefined;
  }

  /** Starts afresh if the row store is not the one that was indexed, as after a restore. */
  private async resumeAt(extent: Extent): Promise<number> {
    const [newest] = this.using((tables) =>
      tables.all<{ page: number; mark: string }>('SELECT * FROM pages ORDER BY page DESC LIMIT 1'),
    );
    if (!newest || newest.page < extent.first) return extent.first;
    const page = newest.page < extent.last && (await this.rowStore.read(extent, newest.page));
    if (page && (page.altered || fingerprintOf(page) === newest.mark)) return newest.page + 1;
    this.remove();
    return extent.first;
  }

  private add(tables: Tables, page: RowPage): void {
    const rows = page.rows.filter((row) => row !== null);
    const times = rows.map(({ occurredAt }) => occurredAt).sort();
    const span = page.altered ? ['', '~'] : [times[0] ?? '', times.at(-1) ?? ''];
    tables.run('INSERT INTO pages VALUES (?, ?, ?, ?)', page.number, ...span, fingerprintOf(page));
    if (page.altered) tables.run('REPLACE INTO mentions VALUES (?, ?, 1)', ANYONE, page.number);

    const bySubject = new Map<Subject, AccessRow[]>();
    for (const row of rows) {
      for (const subject of subjectsOf(row)) {
        if (!bySubject.get(subject)?.push(row)) bySubject.set(subject, [row]);
      }
    }
    for (const [subject, mentions] of bySubject) {
      const key = this.keyOf(subject);
      const proven = +mentions.some(showsPassword);
      tables.run('REPLACE INTO mentions VALUES (?, ?, ?)', key, page.number, proven);
      if (!subject.startsWith('account ')) continue;
      const uses = mentions.filter(isUse).map(({ occurredAt }) => occurredAt);
      const at = uses.sort().at(-1);
      const sql =
        'INSERT INTO uses VALUES (?, ?) ON CONFLICT DO UPDATE SET at = max(at, excluded.at)';
      if (at) tables.run(sql, key, at);
    }
  }

  private keyOf(subject: Subject): string {
    return this.keyring.idFor('access', subject).slice(0, 16);
  }

  private change(work: (tables: Tables) => void): void {
    this.using((tables) => tables.transaction(() => work(tables)));
  }

  /** A damaged file fails the work in hand, and is gone for the next. */
  private using<T>(work: (tables: Tables) => T): T {
    try {
      return work((this.opened ??= this.open()));
    } catch (error) {
      if (Tables.isDamage(error)) this.remove();
      else if (!Tables.isFailure(error)) throw error;
      throw sqliteFailure(this.path, error as Error);
    }
  }

  private open(): Tables {
    let tables: Tables | undefined;
    try {
      tables = new Tables(this.path);
      if (tables.holds(SCHEMA)) return tables;
    } catch (error) {
      if (!Tables.isDamage(error)) throw error;
    }
    tables?.close();
    Tables.remove(this.path);
    const fresh = new Tables(this.path);
    fresh.define(SCHEMA);
    return fresh;
  }

  private remove(): void {
    this.close();
    Tables.remove(this.path);
  }
}

function subjectsOf({ accountName, caller, callerKind, address }: AccessRow): Subject[] {
  const subjects: Subject[] = [`caller ${caller}`];
  if (accountName !== null) subjects.push(`account ${accountName}`);
  if (callerKind === 'person' && address && caller !== accountName) {
    subjects.push(`person ${caller}`);
  }
  return subjects;
}

/** Identifies a page by its writers' ids, which are random and survive the erasure of rows. */
function fingerprintOf({ writers }: RowPage): string {
  return JSON.stringify(writers);
}
