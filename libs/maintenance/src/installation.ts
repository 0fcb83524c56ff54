import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Clock, Ledger, masterKeyIds, LivenessProbe, type Vault } from '@passledger/ledger';
import { DataFolder, markAsMoved, openStore, StartError, type Store } from '@passledger/storage';
import type { Logger } from 'pino';
import { completeHandover } from './handover';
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

export interface Overrides {
  readonly clock?: Clock;
  readonly logger?: Logger;
}

export async function openInstallation(
  settings: InstallationSettings,
  { clock = new Clock(), logger = createLogger(settings, process.stdout) }: Overrides = {},
  check?: (store: Store) => Promise<unknown>,
): Promise<Installation> {
  const folder = new DataFolder(settings.dataDir);
  let store: Store | undefined;
  const release = async (): Promise<void> => {
    await store?.close();
    folder.release();
  };
  try {
    store = await openStore(folder, settings.storeUrl, (stream) =>
      logger.warn({ stream }, "A stream under the service's prefix is not its own, and is ignored"),
    );
    await check?.(store);
    const ledger = await Ledger.open(store, { ...settings, clock, logger });
    // `migrate` may have left no mark, if it was killed at its very end or was an earlier
    // release's.
    if (settings.storeUrl) markAsMoved(folder);
    await completeHandover(ledger);
    return { folder, store, ledger, close: () => ledger.alarm.settled().then(release) };
  } catch (error) {
    await release();
    throw error;
  }
}

/** For maintenance commands, which must not make a new installation out of a mistyped path. */
export async function withInstallation<T>(
  settings: InstallationSettings,
  overrides: Overrides | undefined,
  work: (installation: Installation) => Promise<T>,
): Promise<T> {
  requireData(settings);
  // Standard output is for the command's own answer.
  const logger = overrides?.logger ?? createLogger(settings, process.stderr);
  const installation = await openInstallation(settings, { ...overrides, logger }, requireKeyring);
  try {
    return await work(installation);
  } finally {
    await installation.close();
  }
}

/** The data folder's lock keeps out this instance, but not the others of a shared store. */
export async function requireNoInstance(
  { storeUrl }: InstallationSettings,
  vault: Vault,
): Promise<void> {
  if (storeUrl && (await LivenessProbe.findsAnyone(vault))) {
    throw new StartError(
      'An instance is running on this store. Stop every instance; after a crash, wait 30 seconds.',
    );
  }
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
