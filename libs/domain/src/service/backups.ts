import { record, type Aggregate, type Decision } from '../decider';
import { defineEvent, type EventOf, type Instant } from '../envelope';

/** Names a backup by what its own manifest says. */
export interface BackupMark {
  readonly takenAt: Instant;
  readonly events: number;
  readonly digest: string;
}

/**
 * The note that a backup leaves for the service, which cannot verify it. `takenBy` is a user of the
 * operating system.
 */
export type BackupNote = BackupMark & { readonly takenBy: string };

export const BACKUP_EVENTS = {
  BackupTaken: defineEvent<BackupNote>(),
  BackupRestored: defineEvent<BackupMark & { damaged: boolean }>(),
};
export type BackupEvent = EventOf<typeof BACKUP_EVENTS>;

/** A note is deleted once it is recorded, so only the latest few could be recorded twice. */
const REMEMBERED = 10;

export const backups: Aggregate<readonly BackupMark[], BackupEvent> = {
  category: 'backups',
  initial: [],
  evolve: (latest, { type, data }) =>
    type === 'BackupTaken' ? [...latest, data].slice(-REMEMBERED) : latest,
  secretsOf: () => [],
};

export function noteBackup(latest: readonly BackupMark[], note: BackupNote): Decision<BackupEvent> {
  return latest.some(({ takenAt, digest }) => takenAt === note.takenAt && digest === note.digest)
    ? record()
    : record({ type: 'BackupTaken', data: note });
}
