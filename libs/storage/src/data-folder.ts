import { accessSync, constants, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Sqlite from 'better-sqlite3';
import { writeFileDurably } from './durable-file';

export const DATA_FORMAT = 1;

/** The service cannot start, for a reason that the message gives an operator in full. */
export class StartError extends Error {}

/** The files of one instance, held against every other process until it is released. */
export class DataFolder {
  readonly path: string;
  private readonly lock: Sqlite.Database;

  constructor(path: string) {
    this.path = resolve(path);
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      accessSync(this.path, constants.W_OK);
      checkFormat(this.file('format.json'));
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

  file(
    name: 'format.json' | 'lock' | 'ledger.db' | 'projections.db' | 'admin.key' | 'mail',
  ): string {
    return join(this.path, name);
  }

  release(): void {
    this.lock.close();
  }
}

function checkFormat(path: string): void {
  if (!existsSync(path)) {
    writeFileDurably(path, `${JSON.stringify({ format: DATA_FORMAT })}\n`);
    return;
  }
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
