import { createHash } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { StartError } from '../start-error';
import { syncFile } from '../durable-file';
import { Sqlite } from './driver';
import { sqliteCodeOf } from './sqlite-errors';

/**
 * A backup is an SQLite database: the store's `events` and `vault` tables, and one row in `backup`.
 * docs/operations.md specifies it. Every later release must read every earlier format.
 */
export const BACKUP_FORMAT = 1;

export interface BackupManifest {
  readonly format: number;
  readonly takenAt: string;
  readonly events: number;
  readonly vaultEntries: number;
  readonly digest: string;
}

/** Copies a store as of one moment, into a new file, without holding up a service that writes it. */
export function writeBackup(storePath: string, path: string, takenAt: string): BackupManifest {
  writeFileSync(path, '', { flag: 'wx', mode: 0o600 });
  // Not `readonly`: such a connection cannot remove the journal files that opening it makes.
  using(new Sqlite(storePath, { fileMustExist: true }), (store) =>
    store.prepare('VACUUM INTO ?').run(path),
  );
  const manifest = using(new Sqlite(path), (copy) => {
    copy.pragma('secure_delete = ON');
    // A restore must not revive a session that has been ended since.
    copy.exec(`DELETE FROM vault WHERE shelf IN ('sessions', 'leases')`);
    const manifest = { format: BACKUP_FORMAT, takenAt, ...contentsOf(copy) };
    copy.exec('CREATE TABLE backup (manifest TEXT NOT NULL) STRICT');
    copy.prepare('INSERT INTO backup VALUES (?)').run(JSON.stringify(manifest));
    return manifest;
  });
  syncFile(path);
  return manifest;
}

/** The sealed bytes of an entry on a backup's `keys` shelf. */
export function keyEntryOfBackup(path: string, id: string): Buffer | undefined {
  return using(new Sqlite(path, { readonly: true }), (backup) =>
    backup
      .prepare<[string], Buffer>(`SELECT sealed FROM vault WHERE shelf = 'keys' AND id = ?`)
      .pluck()
      .get(id),
  );
}

/** Checks that a copy of a backup is whole, and turns it into a store where it lies. */
export function unpackBackup(path: string): BackupManifest {
  try {
    return using(new Sqlite(path), (copy) => {
      const manifest = manifestOf(copy);
      const sound = copy.pragma('integrity_check(1)', { simple: true }) === 'ok';
      if (!sound || contentsOf(copy).digest !== manifest.digest) throw damaged();
      copy.exec('DROP TABLE backup');
      return manifest;
    });
  } catch (error) {
    const code = sqliteCodeOf(error);
    if (code === 'SQLITE_NOTADB') throw notABackup();
    throw /^SQLITE_(CORRUPT|ERROR|READONLY)/.test(code) ? damaged() : error;
  }
}

export function removeDatabase(path: string): void {
  for (const suffix of ['-journal', '-wal', '-shm', '']) rmSync(path + suffix, { force: true });
}

function manifestOf(copy: Sqlite.Database): BackupManifest {
  if (!copy.prepare(`SELECT 1 FROM sqlite_schema WHERE name = 'backup'`).get()) throw notABackup();
  const text = copy.prepare<[], string>('SELECT json(manifest) FROM backup').pluck().get();
  const manifest = Object(JSON.parse(text ?? '{}')) as Partial<BackupManifest>;
  if (typeof manifest.format !== 'number') throw damaged();
  if (manifest.format > BACKUP_FORMAT) {
    throw new StartError(
      `The backup has format ${manifest.format}, and this release reads up to ${BACKUP_FORMAT}. Upgrade Passledger.`,
    );
  }
  return manifest as BackupManifest;
}

function contentsOf(copy: Sqlite.Database): Omit<BackupManifest, 'format' | 'takenAt'> {
  const hash = createHash('sha256');
  const add = (query: string): number => {
    let rows = 0;
    for (const row of copy.prepare(query).raw().iterate()) {
      hash.update(`${JSON.stringify(row)}\n`);
      rows += 1;
    }
    return rows;
  };
  return {
    events: add('SELECT position, stream, revision, body FROM events ORDER BY position'),
    vaultEntries: add(
      'SELECT shelf, id, owner, version, hex(sealed) FROM vault ORDER BY shelf, id',
    ),
    digest: hash.digest('hex'),
  };
}

function using<T>(database: Sqlite.Database, work: (database: Sqlite.Database) => T): T {
  try {
    return work(database);
  } finally {
    database.close();
  }
}

function notABackup(): StartError {
  return new StartError(
    'The file is not one that `passledger backup` wrote. If it was compressed since, unpack it first.',
  );
}

function damaged(): StartError {
  return new StartError('The backup is damaged or incomplete.');
}
