import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Clock, Ledger, masterKeyIds } from '@passledger/ledger';
import { DataFolder, openStore, StartError, type Store } from '@passledger/storage';
import type { Logger } from 'pino';
import { createLogger } from './logger';

export interface InstallationSettings {
  readonly dataDir: string;
  readonly storeUrl: string | undefined;
  readonly masterKeyFile: string;
  readonly logLevel: string;
}

/** What every command that opens a data folder needs, whether it serves or not. */
export interface Installation {
  readonly folder: DataFolder;
  readonly store: Store;
  readonly ledger: Ledger;
  close(): Promise<void>;
}

export interface Surroundings {
  readonly clock?: Clock;
  readonly logger?: Logger;
}

export async function openInstallation(
  settings: InstallationSettings,
  { clock = new Clock(), logger = createLogger(settings, process.stdout) }: Surroundings = {},
  check?: (store: Store) => Promise<unknown>,
): Promise<Installation> {
  const folder = new DataFolder(settings.dataDir);
  let store: Store | undefined;
  const release = async (): Promise<void> => {
    await store?.close();
    folder.release();
  };
  try {
    store = await openStore(folder, settings.storeUrl);
    await check?.(store);
    const ledger = await Ledger.open(store, {
      masterKeyFile: settings.masterKeyFile,
      clock,
      logger,
    });
    return { folder, store, ledger, close: () => ledger.alarm.settled().then(release) };
  } catch (error) {
    await release();
    throw error;
  }
}

/** For maintenance commands, which must not make a new installation out of a mistyped path. */
export function openExistingInstallation(
  settings: InstallationSettings,
  surroundings?: Surroundings,
): Promise<Installation> {
  requireData(settings);
  // Standard output is for the command's own answer.
  const logger = surroundings?.logger ?? createLogger(settings, process.stderr);
  return openInstallation(settings, { ...surroundings, logger }, requireKeyring);
}

export function requireData({ storeUrl, dataDir }: InstallationSettings): void {
  if (!storeUrl && !existsSync(join(dataDir, 'ledger.db'))) {
    throw new StartError(`${dataDir} (PASSLEDGER_DATA_DIR) holds no Passledger data.`);
  }
}

/** Resolves to the ids of the store's master keys. */
export async function requireKeyring(store: Store): Promise<{ present: string; next?: string }> {
  const { present, next } = await masterKeyIds(store.vault);
  if (!present) throw new StartError('The store holds no Passledger installation.');
  return { present, next };
}
