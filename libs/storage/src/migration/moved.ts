import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { DataFolder } from '../data-folder';
import { writeFileDurably } from '../durable-file';
import { StartError } from '../start-error';

/** Notes that the folder's SQLite store, if it has one, is no longer the installation's. */
export function markAsMoved(folder: DataFolder): void {
  const mark = folder.file('migrated');
  if (existsSync(mark) || !existsSync(folder.file('ledger.db'))) return;
  try {
    writeFileDurably(mark, 'This installation has moved to EventStoreDB. ledger.db is outdated.\n');
  } catch (cause) {
    throw new StartError(`${mark} cannot be written: ${(cause as Error).message}`, { cause });
  }
}

/** Refuses the old SQLite store, which lacks every suspension and reset since the migration. */
export function requireNotMoved(dataDir: string): void {
  const mark = join(dataDir, 'migrated');
  if (!existsSync(mark)) return;
  throw new StartError(
    `The installation in ${dataDir} has moved to EventStoreDB. Set PASSLEDGER_STORE_URL. To go back to ledger.db on purpose, and lose every change since the move, delete ${mark}.`,
  );
}
