import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Sqlite } from '@passledger/storage';

export function inDatabase<T>(path: string, work: (database: Sqlite.Database) => T) {
  const database = new Sqlite(path, { fileMustExist: true });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

export function sealedValues(dataDir: string, owner = '%') {
  return inDatabase(join(dataDir, 'ledger.db'), (store) =>
    store
      .prepare<[string], Buffer>(
        `SELECT sealed FROM vault WHERE shelf = 'secrets' AND owner LIKE ?`,
      )
      .pluck()
      .all(owner),
  );
}

/** The store's file and its journal. Closing them in this process would drop SQLite's locks. */
export function bytesOnDisk(dataDir: string) {
  const files = ['ledger.db', 'ledger.db-wal'].map((name) => join(dataDir, name));
  return execFileSync('cat', files.filter(existsSync), { maxBuffer: 1e9 });
}
