import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openSqliteStore } from '@passledger/storage';
import { pino } from 'pino';
import { Clock, Ledger } from '..';

/** Any number of ledgers on one new store, as instances would be. */
export function newStore() {
  const folder = mkdtempSync(join(tmpdir(), 'passledger-'));
  const path = join(folder, 'ledger.db');
  const store = openSqliteStore(path);
  const options = { masterKeyFile: join(folder, 'master.key'), logger: pino({ level: 'silent' }) };
  return {
    ...store,
    path,
    folder,
    open: (clock = new Clock()) => Ledger.open(store, { ...options, clock }),
    async remove() {
      await store.close();
      rmSync(folder, { recursive: true });
    },
  };
}
