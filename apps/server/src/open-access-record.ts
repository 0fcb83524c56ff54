import { AccessRecord, type AccessSettings } from '@passledger/access-record';
import type { Installation } from '@passledger/maintenance';
import { AccessIndex, AccessReader, AccessUpkeep, type Projector } from '@passledger/projections';

/** To lose no row, close it after the last request has ended and before the store is closed. */
export function openAccessRecord(
  { ledger, folder }: Installation,
  projector: Projector,
  settings: AccessSettings,
): { parts: object[]; close: () => Promise<void> } {
  const record = new AccessRecord(ledger, settings);
  const index = new AccessIndex(folder.file('access-index.db'), record.rowStore, ledger.keyring);
  return {
    parts: [
      record,
      new AccessReader(ledger, projector, record, index),
      new AccessUpkeep(ledger, projector, record, index),
    ],
    close: () => record.close().finally(() => index.close()),
  };
}
