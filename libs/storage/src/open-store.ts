import { existsSync, statSync } from 'node:fs';
import type { DataFolder } from './data-folder';
import type * as EventStoreDb from './eventstoredb/eventstoredb-store';
import { requireNotMoved } from './migration/moved';
import { isEmpty } from './paging';
import { openSqliteStore } from './sqlite/sqlite-store';
import { StartError } from './start-error';
import type { Store } from './store';

/**
 * Opens SQLite in the data folder, unless a URL names an EventStoreDB. It refuses an empty store
 * for a folder that was used before: a URL that is forgotten, or set before the migration, would
 * otherwise start a second installation.
 */
export async function openStore(
  folder: DataFolder,
  storeUrl: string | undefined,
  onForeignStream?: (name: string) => void,
): Promise<Store> {
  const hasLedger = Boolean(statSync(folder.file('ledger.db'), { throwIfNoEntry: false })?.size);
  if (storeUrl === undefined) {
    requireNotMoved(folder.path);
    if (!hasLedger && existsSync(folder.file('restoring.db'))) {
      throw new StartError(
        `A restore into ${folder.path} was interrupted. Run passledger restore again.`,
      );
    }
    if (!hasLedger && existsSync(folder.file('projections.db'))) {
      throw new StartError(
        `${folder.path} has been used before, but holds no ledger.db, or an empty one. Set PASSLEDGER_STORE_URL, restore ledger.db, or start afresh in an empty folder.`,
      );
    }
    return openSqliteStore(folder.file('ledger.db'));
  }

  const store = await openEventStoreDb(storeUrl, 'PASSLEDGER_STORE_URL', onForeignStream);
  try {
    if (hasLedger && (await isEmpty(store.log))) {
      throw new StartError(
        `The store that PASSLEDGER_STORE_URL names is empty, and ${folder.path} holds an SQLite installation. Run passledger migrate, or start afresh in an empty folder.`,
      );
    }
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Throws a `StartError` that names the setting, and never shows the URL. */
export function openEventStoreDb(
  url: string,
  setting: string,
  onForeignStream?: (name: string) => void,
): Promise<Store> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- gRPC costs memory that an installation on SQLite should not pay
  const adapter = require('./eventstoredb/eventstoredb-store') as typeof EventStoreDb;
  return adapter.connectToEventStoreDb(url, setting, onForeignStream);
}
