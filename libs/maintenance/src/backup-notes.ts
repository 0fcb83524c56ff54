import { randomBytes } from 'node:crypto';
import { lstat, readdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { backups, noteBackup, type BackupNote } from '@passledger/domain';
import { serviceContext, type Ledger } from '@passledger/ledger';
import { writeFileDurably } from '@passledger/storage';

// A backup has no key to seal an event with, so it leaves a note for the service to record.
const NOTE_FILE = /^backup-\d+-[0-9a-f]{8}\.note$/;
const MAX_NOTE_BYTES = 1024;
/** Bounds how fast whoever can write in the data folder can make the log grow. */
const NOTES_AT_ONCE = 20;

/** False if it cannot be written: a full disk is no reason to go without a backup. */
export function leaveNote(dataDir: string, note: BackupNote): boolean {
  const name = `backup-${Date.now()}-${randomBytes(4).toString('hex')}.note`;
  try {
    writeFileDurably(join(dataDir, name), `${JSON.stringify(note)}\n`);
    return true;
  } catch {
    return false;
  }
}

/** The actor is the service, since a note proves nothing about who wrote it. */
export async function recordBackups(ledger: Ledger, dataDir: string): Promise<void> {
  const names = (await readdir(dataDir)).filter((name) => NOTE_FILE.test(name));
  for (const name of names.sort().slice(0, NOTES_AT_ONCE)) {
    const path = join(dataDir, name);
    const note = await readNote(path).catch(() => undefined);
    if (note) {
      await ledger.run(backups, undefined, serviceContext(), {
        decide: (latest) => noteBackup(latest, note),
      });
      await rm(path);
    } else {
      ledger.logger.warn({ path }, 'The note of a backup cannot be read, and is set aside');
      await rename(path, `${path}.unreadable`);
    }
  }
}

async function readNote(path: string): Promise<BackupNote | undefined> {
  const file = await lstat(path);
  if (!file.isFile() || file.size > MAX_NOTE_BYTES) return undefined;
  const { takenAt, events, digest, takenBy } = JSON.parse(
    await readFile(path, 'utf8'),
  ) as BackupNote;
  const isSound =
    new Date(takenAt).toISOString() === takenAt &&
    Number.isSafeInteger(events) &&
    events >= 0 &&
    fits(digest, /^[0-9a-f]{64}$/) &&
    fits(takenBy, /^\P{C}{1,256}$/u);
  return isSound ? { takenAt, events, digest, takenBy } : undefined;
}

function fits(value: unknown, pattern: RegExp): boolean {
  return typeof value === 'string' && pattern.test(value);
}
