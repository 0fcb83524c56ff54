import type { ImportedAccount } from './row';
import { type Rows, type SendBatch, sendRows } from './send-rows';

/** Fewer closures than this are never suspicious, however small the file is. */
const LEAST_UNUSUAL = 5;
const USUAL_SHARE = 0.05;

/** How many open accounts an update would suspend or end. `tryBatch` must change nothing. */
export async function countClosures(file: Rows, tryBatch: SendBatch): Promise<number> {
  const mayClose = ({ suspended, endsAt }: ImportedAccount): boolean =>
    Boolean(suspended ?? endsAt);
  let count = 0;
  for await (const { shuts } of sendRows(file, tryBatch, mayClose)) if (shuts) count += 1;
  return count;
}

/** Whether so many accounts would close at once that the export is more likely to be broken. */
export function isUnusual(closures: number, { rowCount, deletedEntries }: Rows): boolean {
  return closures >= LEAST_UNUSUAL && closures > USUAL_SHARE * (rowCount + deletedEntries);
}
