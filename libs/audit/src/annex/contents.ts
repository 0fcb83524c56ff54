import type { Instant } from '@passledger/domain';
import type { AnnexEntry, AnnexPeriod, AnnexRow } from './format';

/** Rows that the service knows to be missing. */
export interface Losses {
  /** Rows that were counted as they were lost, in a flood or an outage. */
  lostRows: number;
  /** Pages of the record that were altered or removed. Their rows and times are unknown. */
  lostPages: number;
}

export interface AnnexCounts extends Losses {
  notes: number;
  rows: number;
  erasedNotes: number;
  lostNotes: number;
  erasedAccounts: number;
}

/** What an annex holds, and what it says that it cannot hold. */
export interface AnnexContents extends AnnexPeriod, Readonly<AnnexCounts> {
  readonly madeAt: Instant;
  /** Rows from before this time had expired, or were never recorded. */
  readonly accessFrom: Instant;
}

export function noCounts(): AnnexCounts {
  const absent = { erasedNotes: 0, lostNotes: 0, erasedAccounts: 0, lostRows: 0, lostPages: 0 };
  return { notes: 0, rows: 0, ...absent };
}

export function countLoss(losses: Losses, { lost }: AnnexRow): void {
  if (lost === undefined) losses.lostPages += 1;
  else losses.lostRows += lost;
}

export function countEntry(counts: AnnexCounts, entry: AnnexEntry): void {
  if ('note' in entry) counts.notes += 1;
  else if ('erasure' in entry) counts.erasedAccounts += 1;
  else if ('absentNote' in entry) counts[`${entry.absentNote.cause}Notes`] += 1;
  else if (entry.access.action === 'loss') countLoss(counts, entry.access);
  else counts.rows += 1;
}
