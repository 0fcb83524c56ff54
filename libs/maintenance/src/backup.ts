import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { masterKeyIdOf } from '@passledger/crypto';
import { Clock, KEYRING, ROTATION } from '@passledger/ledger';
import {
  checkFormat,
  keyEntryOfBackup,
  removeDatabase,
  renameExclusively,
  requireNotMoved,
  sqliteCodeOf,
  StartError,
  writeBackup,
  type BackupManifest,
} from '@passledger/storage';
import { leaveNote } from './backup-notes';
import { requireData, type InstallationSettings } from './installation';
import { operatorContext } from './operator';

export interface Backup extends BackupManifest {
  readonly file: string;
  /** The key that a restore will need. It is not in the backup. */
  readonly masterKeyId: string;
  /** False if no note could be left for the service, so that the log will not show this backup. */
  readonly noted: boolean;
}

/** Needs neither the data folder's lock nor the master key, so it runs beside the service. */
export function takeBackup(settings: InstallationSettings, out: string): Backup {
  requireSqlite(settings);
  requireNotMoved(settings.dataDir);
  requireData(settings);
  checkFormat(join(settings.dataDir, 'format.json'));
  const file = resolve(out);
  if (existsSync(file)) throw new StartError(`${file} exists, and a backup never overwrites.`);

  const draft = `${file}.${randomBytes(4).toString('hex')}.partial`;
  try {
    const manifest = writeBackup(join(settings.dataDir, 'ledger.db'), draft, new Clock().now());
    const keyring = keyEntryOfBackup(draft, KEYRING.id);
    if (!keyring) throw new Error('the store holds no keyring');
    if (keyEntryOfBackup(draft, ROTATION.id)) {
      throw new Error('a rotation of the master key is unfinished');
    }
    const { takenAt, events, digest } = manifest;
    const takenBy = operatorContext().actor.name;
    // Before the rename, so that a crash leaves no finished backup without its note.
    const noted = leaveNote(settings.dataDir, { takenAt, events, digest, takenBy });
    renameExclusively(draft, file);
    return { file, ...manifest, masterKeyId: masterKeyIdOf(keyring), noted };
  } catch (cause) {
    const advice = /CANTOPEN|READONLY/.test(sqliteCodeOf(cause))
      ? ' To read the store, SQLite must be able to write in the data folder.'
      : '';
    const reason = `${(cause as Error).message}.${advice}`;
    throw new StartError(`No backup was written to ${file}: ${reason}`, { cause });
  } finally {
    removeDatabase(draft);
  }
}

export function requireSqlite({ storeUrl }: InstallationSettings): void {
  if (!storeUrl) return;
  throw new StartError(
    'PASSLEDGER_STORE_URL names an EventStoreDB, which holds both the log and the vault. Follow "Backup and restore" in the manual of that server, and keep a copy of the master key apart.',
  );
}
