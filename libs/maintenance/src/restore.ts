import {
  createReadStream,
  createWriteStream,
  existsSync,
  mkdtempSync,
  rmSync,
  statSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { backups, record, type BackupEvent } from '@passledger/domain';
import { Clock, DamagedStreamError, Ledger, ignoring } from '@passledger/ledger';
import {
  DataFolder,
  openSqliteStore,
  removeDatabase,
  renameDurably,
  StartError,
  unpackBackup,
  type BackupManifest,
} from '@passledger/storage';
import { pino } from 'pino';
import { requireSqlite } from './backup';
import { findDamage } from './find-damage';
import { requireKeyring, type InstallationSettings } from './installation';
import { operatorContext } from './operator';

export interface RestoreOptions {
  /** Checks the backup in a temporary folder, and leaves the data folder alone. */
  readonly dryRun?: boolean;
  /** Accepts an intact backup of a store that was already damaged when it was taken. */
  readonly acceptDamage?: boolean;
}

export interface Restored extends BackupManifest {
  readonly damage: string | null;
}

/** The backup is checked under another name. One rename then makes it the installation. */
export async function restoreBackup(
  settings: InstallationSettings,
  file: string,
  { dryRun = false, acceptDamage = false }: RestoreOptions = {},
): Promise<Restored> {
  requireSqlite(settings);
  const folder = new DataFolder(
    dryRun ? mkdtempSync(join(tmpdir(), 'passledger-restore-')) : settings.dataDir,
  );
  const [draft, target] = [folder.file('restoring.db'), folder.file('ledger.db')];
  try {
    // An empty file holds nothing to lose, and a mere reader of the store can leave one behind.
    const inTheWay = [target, `${target}-wal`].find(
      (path) => statSync(path, { throwIfNoEntry: false })?.size,
    );
    if (inTheWay) {
      throw new StartError(
        `${inTheWay} exists, and a restore never overwrites. Restore into an empty data folder.`,
      );
    }
    removeDatabase(draft);
    await pipeline(
      createReadStream(file),
      createWriteStream(draft, { mode: 0o600, flush: true }),
    ).catch((cause: unknown) => {
      throw new StartError(`${file} cannot be copied: ${(cause as Error).message}`, { cause });
    });
    const manifest = unpackBackup(draft);
    const damage = await withLedger(draft, settings, async (ledger) => {
      const found = await findDamage(ledger);
      if (found && !acceptDamage) {
        throw new StartError(
          `The store in this backup is damaged. ${found} Use an earlier backup, or pass --accept-damage.`,
        );
      }
      await recordRestore(ledger, manifest, found !== undefined);
      return found;
    });
    // Closing the store folds its journal into it, unless the disk is full.
    if (existsSync(`${draft}-wal`)) throw new StartError(`${draft} could not be written whole.`);
    removeDatabase(folder.file('projections.db'));
    removeDatabase(folder.file('access-index.db'));
    removeDatabase(target);
    rmSync(folder.file('migrated'), { force: true });
    renameDurably(draft, target);
    return { ...manifest, damage: damage ?? null };
  } finally {
    removeDatabase(draft);
    folder.release();
    if (dryRun) rmSync(folder.path, { recursive: true });
  }
}

/** Appends to the draft, so that a restored store can never lack the event that records it. */
async function recordRestore(
  ledger: Ledger,
  { takenAt, events, digest }: BackupManifest,
  damaged: boolean,
): Promise<void> {
  const data = { takenAt, events, digest, damaged };
  const recording = ledger.run(backups, undefined, operatorContext(), {
    decide: () => record<BackupEvent>({ type: 'BackupRestored', data }),
  });
  // The damage that was accepted may be in this very stream.
  await (damaged ? recording.catch(ignoring(DamagedStreamError)) : recording);
}

async function withLedger<T>(
  path: string,
  { masterKeyFile }: InstallationSettings,
  work: (ledger: Ledger) => Promise<T>,
): Promise<T> {
  const store = openSqliteStore(path);
  try {
    await requireKeyring(store);
    const logger = pino({ level: 'silent' }, process.stderr);
    const ledger = await Ledger.open(store, { masterKeyFile, clock: new Clock(), logger });
    return await work(ledger).finally(() => ledger.alarm.settled());
  } finally {
    await store.close();
  }
}
