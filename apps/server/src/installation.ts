import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Clock, Ledger } from '@passledger/ledger';
import { DataFolder, openStore, StartError, type Store } from '@passledger/storage';
import { pino, stdTimeFunctions, type Logger } from 'pino';
import type { Settings } from './settings';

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
  settings: Settings,
  {
    clock = new Clock(),
    logger = pino({ level: settings.logLevel, timestamp: stdTimeFunctions.isoTime }),
  }: Surroundings = {},
): Promise<Installation> {
  const folder = new DataFolder(settings.dataDir);
  let store: Store | undefined;
  const release = async (): Promise<void> => {
    await store?.close();
    folder.release();
  };
  try {
    store = await openStore(folder, settings.storeUrl);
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
  settings: Settings,
  surroundings?: Surroundings,
): Promise<Installation> {
  if (!settings.storeUrl && !existsSync(join(settings.dataDir, 'ledger.db'))) {
    throw new StartError(`${settings.dataDir} (PASSLEDGER_DATA_DIR) holds no Passledger data.`);
  }
  return openInstallation(settings, surroundings);
}
