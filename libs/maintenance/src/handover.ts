import { installations, recordHandover } from '@passledger/domain';
import { DamagedStreamError, ignoring, type Ledger } from '@passledger/ledger';
import { operatorContext } from './operator';

/**
 * Records the new signing key in the log, as the last step of a key rotation. It runs whenever the
 * installation is opened, so that even after a crash nothing is signed with an unrecorded key.
 */
export async function completeHandover(ledger: Ledger): Promise<void> {
  const { handover } = ledger.keyring;
  if (!handover) return;
  // A damaged log is not signed, and must still open to be exported.
  await ledger
    .run(installations, undefined, operatorContext(), {
      decide: (installation) => recordHandover(installation, handover),
    })
    .catch(ignoring(DamagedStreamError));
}
