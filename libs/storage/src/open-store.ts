import { StartError, type DataFolder } from './data-folder';
import { openSqliteStore } from './sqlite/sqlite-store';
import type { Store } from './store';

/** SQLite in the data folder, unless a URL names an EventStoreDB. */
export function openStore(folder: DataFolder, storeUrl: string | undefined): Promise<Store> {
  if (storeUrl !== undefined) throw new StartError('PASSLEDGER_STORE_URL is not supported yet.');
  return Promise.resolve(openSqliteStore(folder.file('ledger.db')));
}
