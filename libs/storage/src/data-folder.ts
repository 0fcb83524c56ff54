import { accessSync, constants, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeFileDurably } from './durable-file';
import { Sqlite } from './sqlite/driver';
import { StartError } from './start-error';

export const DATA_FORMAT = 1;

/** `restoring.db` is a backup that is being checked, and becomes `ledger.db` if it passes. */
type FileName =
  | 'format.json'
  | 'lock'
  | 'ledger.db'
  | 'restoring.db'
  | 'migrated'
  | 'projections.db'
  | 'access-index.db'
  | 'admin.key'
  | 'mail';

/** The files of one instance. It locks every other process out until `release` is called. */
export class DataFolder {
  readonly path: string;
  private readonly lock: Sqlite.Database;

  constructor(path: string) {
    this.path = resolve(path);
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      accessSync(this.path, constants.W_OK);
      // SQLite silently opens a file that it cannot write as read-only, and then takes no lock.
      for (const name of readdirSync(this.path)) {
        if (/^(lock|(ledger|projections|access-index)\.db(-wal|-shm)?)$/.test(name)) {
          accessSync(join(this.path, name), constants.W_OK);
        }
      }
      const format = this.file('format.json');
      if (existsSync(format)) checkFormat(format);
      else writeFileDurably(format, `${JSON.stringify({ format: DATA_FORMAT })}\n`);
      // The system drops this lock with the process, so a crash leaves nothing stale.
      this.lock = new Sqlite(this.file('lock'), { timeout: 0 });
      this.lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
    } catch (cause) {
      if (cause instanceof StartError) throw cause;
      const { code, message } = cause as NodeJS.ErrnoException;
      throw new StartError(
        code === 'SQLITE_BUSY'
          ? `Another Passledger process is using the data folder ${this.path}. Stop it first.`
          : `The data folder ${this.path} (PASSLEDGER_DATA_DIR) cannot be written: ${message}`,
        { cause },
      );
    }
  }

  file(name: FileName): string {
    return join(this.path, name);
  }

  release(): void {
    this.lock.close();
  }
}

export function checkFormat(path: string): void {
  let format: unknown;
  try {
    ({ format } = JSON.parse(readFileSync(path, 'utf8')) as { format?: unknown });
  } catch {
    format = undefined;
  }
  if (typeof format !== 'number') throw new StartError(`${path} does not state a format version.`);
  if (format > DATA_FORMAT) {
    throw new StartError(
      `The data folder has format ${format}, and this release reads up to ${DATA_FORMAT}. Upgrade Passledger.`,
    );
  }
}
