import type { DataFolder } from './data-folder';
import type * as EventStoreDb from './eventstoredb/eventstoredb-store';
import { openSqliteStore } from './sqlite/sqlite-store';
import type { Store } from './store';

/** SQLite in the data folder, unless a URL names an EventStoreDB. */
export async function openStore(folder: DataFolder, storeUrl: string | undefined): Promise<Store> {
  return storeUrl === undefined
    ? openSqliteStore(folder.file('ledger.db'))
    : openEventStoreDb(storeUrl, 'PASSLEDGER_STORE_URL');
}

/** Throws a `StartError` that names the setting, and never shows the URL. */
export function openEventStoreDb(url: string, setting: string): Promise<Store> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- gRPC costs memory that an installation on SQLite should not pay
  const adapter = require('./eventstoredb/eventstoredb-store') as typeof EventStoreDb;
  return adapter.connectToEventStoreDb(url, setting);
}
