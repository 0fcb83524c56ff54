import { record, type Aggregate, type Decision } from '../decider';
import type { Fact, Instant } from '../envelope';

/** Names a backup by what its own manifest says. */
export interface BackupMark {
  readonly takenAt: Instant;
  readonly events: number;
  readonly digest: string;
}

/** `takenBy` is a user of the system. The service has only the note's word for any of this. */
export type BackupNote = BackupMark & { readonly takenBy: string };

export type BackupEvent =
  Fact<'BackupTaken', BackupNote> | Fact<'BackupRestored', BackupMark & { damaged: boolean }>;

/** A note is removed as soon as it is recorded, so only the latest few can come again. */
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
