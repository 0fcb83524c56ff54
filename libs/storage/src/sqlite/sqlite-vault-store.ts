import { setImmediate } from 'node:timers/promises';
import type { Statement } from 'better-sqlite3';
import type { Shelf, StoredEntry, VaultEntry, VaultStore } from '../vault-store';
import type { Database } from './database';

const COLUMNS = 'id, owner, version, sealed';

export class SqliteVaultStore implements VaultStore {
  private readonly select: Statement<[Shelf, string], StoredEntry>;
  private readonly page: Statement<[Shelf, string], StoredEntry>;
  private readonly insert: Statement<[string, Buffer, Shelf, string]>;
  private readonly update: Statement<[string, Buffer, Shelf, string, number]>;
  private readonly delete: Statement<[Shelf, string, number | null]>;

  constructor(private readonly database: Database) {
    const { connection } = database;
    this.select = connection.prepare(`SELECT ${COLUMNS} FROM vault WHERE shelf = ? AND id = ?`);
    this.page = connection.prepare(
      `SELECT ${COLUMNS} FROM vault WHERE shelf = ? AND id > ? ORDER BY id LIMIT 200`,
    );
    this.insert = connection.prepare(
      `INSERT INTO vault (owner, sealed, shelf, id, version) VALUES (?, ?, ?, ?, 0)
       ON CONFLICT DO NOTHING`,
    );
    this.update = connection.prepare(
      `UPDATE vault SET owner = ?, sealed = ?, version = version + 1
       WHERE shelf = ? AND id = ? AND version = ?`,
    );
    this.delete = connection.prepare(
      'DELETE FROM vault WHERE shelf = ? AND id = ? AND version = coalesce(?, version)',
    );
  }

  get(shelf: Shelf, id: string): Promise<StoredEntry | undefined> {
    return this.database.read(() => this.select.get(shelf, id));
  }

  put(
    shelf: Shelf,
    { id, owner, sealed }: VaultEntry,
    expected: number | 'new',
  ): Promise<number | 'conflict'> {
    return this.database.write(() => {
      if (expected === 'new') {
        return this.insert.run(owner, sealed, shelf, id).changes ? 0 : 'conflict';
      }
      return this.update.run(owner, sealed, shelf, id, expected).changes
        ? expected + 1
        : 'conflict';
    });
  }

  destroy(shelf: Shelf, ids: readonly string[], expected?: number): Promise<void> {
    return this.database.write(() => {
      for (const id of ids) this.delete.run(shelf, id, expected ?? null);
      this.database.emptyJournalSoon();
    });
  }

  async *list(shelf: Shelf): AsyncIterable<StoredEntry> {
    for (let after = ''; ;) {
      const entries = await this.database.read(() => this.page.all(shelf, after));
      const last = entries.at(-1);
      if (!last) return;
      after = last.id;
      yield* entries;
      // Every read here is synchronous underneath: let requests in between pages.
      await setImmediate();
    }
  }
}
