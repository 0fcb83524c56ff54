import { installations, recordHandover } from '@passledger/domain';
import { DamagedStreamError, type Ledger } from '@passledger/ledger';
import { operatorContext } from './operator';

/**
 * The last step of a rotation of the log's keys. Whatever opens the installation takes it, so that
 * even after a crash nothing is signed with a key that the log has not been told of.
 */
export async function completeHandover(ledger: Ledger): Promise<void> {
  const { handover } = ledger.keyring;
  if (!handover) return;
  try {
    await ledger.run(installations, undefined, operatorContext(), {
      decide: (installation) => recordHandover(installation, handover),
    });
  } catch (error) {
    // A damaged log is not signed, and must still open to be exported.
    if (!(error instanceof DamagedStreamError)) throw error;
  }
}
