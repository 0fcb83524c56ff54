import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { masterKeyIds } from '@passledger/ledger';
import {
  DataFolder,
  markAsMoved,
  migrate,
  openEventStoreDb,
  openSqliteStore,
  StartError,
  StoreUnavailableError,
  type Migrated,
  type Store,
} from '@passledger/storage';

/** Holds the data folder's lock throughout, so the source cannot change. Needs no master key. */
export async function migrateInstallation(
  dataDir: string,
  url: string,
  progress: (step: string, count: number) => void,
): Promise<Migrated> {
  if (!existsSync(join(dataDir, 'ledger.db'))) {
    throw new StartError(`${dataDir} (PASSLEDGER_DATA_DIR) holds no SQLite installation.`);
  }
  const folder = new DataFolder(dataDir);
  let source: Store | undefined;
  let target: Store | undefined;
  try {
    source = openSqliteStore(folder.file('ledger.db'));
    if ((await masterKeyIds(source.vault)).next) {
      throw new StartError(
        'A rotation of the master key is unfinished. Finish it before migrating.',
      );
    }
    target = await openEventStoreDb(url, '--to');
    const migrated = await migrate(source, target, progress);
    markAsMoved(folder);
    return migrated;
  } catch (cause) {
    if (!(cause instanceof StoreUnavailableError)) throw cause;
    throw new StartError(`${cause.message} Run the command again to go on.`, { cause });
  } finally {
    await Promise.all([source?.close(), target?.close()]);
    folder.release();
  }
}
