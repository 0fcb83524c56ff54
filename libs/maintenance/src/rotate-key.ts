import { masterKeyId, Sealer } from '@passledger/crypto';
import { installations, record, type InstallationEvent } from '@passledger/domain';
import {
  Clock,
  Ledger,
  readKeyring,
  readMasterKey,
  reseal,
  ROTATION,
  Vault,
  type Resealed,
} from '@passledger/ledger';
import { DataFolder, openStore, SHELVES, StartError, type Store } from '@passledger/storage';
import {
  requireData,
  requireKeyring,
  requireNoInstance,
  type InstallationSettings,
  type Overrides,
} from './installation';
import { generatedKey, suppliedKey, type KeyFiles } from './key-files';
import { createLogger } from './logger';
import { operatorContext } from './operator';

export interface Rotated extends Resealed {
  readonly masterKeyId: string;
  /** Where the old key was moved to. Null if this run moved no file. */
  readonly retiredKeyFile: string | null;
}

/** The keyring is resealed last. Once it is under the new key, every other entry is too. */
const KEYRING_LAST = [...SHELVES.filter((shelf) => shelf !== 'keys'), 'keys'] as const;

export async function rotateMasterKey(
  settings: InstallationSettings,
  newKeyFile?: string,
  overrides?: Overrides,
): Promise<Rotated> {
  requireData(settings);
  const files =
    newKeyFile === undefined ? generatedKey(settings.masterKeyFile) : suppliedKey(newKeyFile);
  const folder = new DataFolder(settings.dataDir);
  try {
    const store = await openStore(folder, settings.storeUrl);
    return await rotateStore(store, files, settings, overrides).finally(() => store.close());
  } finally {
    folder.release();
  }
}

/**
 * Every step can be repeated. From the first write to the last, a mark in the store keeps the
 * service from starting, and tells the next attempt which key this one was going to.
 */
export async function rotateStore(
  store: Store,
  files: KeyFiles,
  settings: InstallationSettings,
  { clock = new Clock(), logger = createLogger(settings, process.stderr) }: Overrides = {},
): Promise<Rotated> {
  const { present, next } = await requireKeyring(store);
  const oldKey = readMasterKey(settings.masterKeyFile);
  if (!oldKey) throw wrongOldKey(settings, present);
  const newKey = files.newKey(next);
  const id = masterKeyId(newKey);
  if (present !== id && present !== masterKeyId(oldKey)) throw wrongOldKey(settings, present);
  if (!next && oldKey.equals(newKey)) {
    throw new StartError('The store is already sealed under that key, which is in use.');
  }

  const sealer = new Sealer(newKey, oldKey);
  const vault = new Vault(store.vault, sealer, clock);
  const ledger = new Ledger(store.log, vault, await readKeyring(vault), clock, logger);
  // Read this first, so that damage to the stream stops the rotation before anything changes.
  const isRecorded = (await lastRotatedTo(ledger)) === id;
  // Running instances can read the liveness probe only under the key that the store has now.
  const shared = present === id ? vault : new Vault(store.vault, new Sealer(oldKey, newKey), clock);
  await requireNoInstance(settings, shared);

  await vault.put('keys', { ...ROTATION, value: {} }, 'new');
  const counts = await reseal(store.vault, sealer, KEYRING_LAST);
  if (!isRecorded) {
    await ledger.run(installations, undefined, operatorContext(), {
      decide: () =>
        record<InstallationEvent>({ type: 'MasterKeyRotated', data: { masterKeyId: id } }),
    });
  }
  await store.compact?.();
  const retiredKeyFile = files.install(newKey);
  await vault.destroy('keys', [ROTATION.id]);
  return { masterKeyId: id, ...counts, retiredKeyFile };
}

async function lastRotatedTo(ledger: Ledger): Promise<string | undefined> {
  let id: string | undefined;
  for await (const { event } of ledger.replay(installations)) {
    if (event.type === 'MasterKeyRotated') id = event.data.masterKeyId;
  }
  return id;
}

function wrongOldKey({ masterKeyFile }: InstallationSettings, id: string): StartError {
  return new StartError(
    `${masterKeyFile} (PASSLEDGER_MASTER_KEY_FILE) must hold the key that the store is sealed under, which has the id ${id}.`,
  );
}
