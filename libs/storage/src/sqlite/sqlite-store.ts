import type { Store } from '../store';
import { Database } from './database';
import { SqliteEventLog } from './sqlite-event-log';
import { SqliteVaultStore } from './sqlite-vault-store';

export function openSqliteStore(path: string): Store {
  const database = new Database(path);
  return {
    log: new SqliteEventLog(database),
    vault: new SqliteVaultStore(database),
    compact: () => database.compact(),
    close: () => {
      database.close();
      return Promise.resolve();
    },
  };
}
