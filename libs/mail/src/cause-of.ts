import { letterId, lettersFor, type LogEvent } from '@passledger/domain';
import { isAuthentic, type Ledger } from '@passledger/ledger';
import type { OwedLetter } from '@passledger/projections';

/** From the log, so that nobody can make mail by editing the projection. */
export async function causeOf(letter: OwedLetter, ledger: Ledger): Promise<LogEvent> {
  const [event] = await ledger.log.readStream(letter.stream, letter.revision, 1);
  const cause = event as LogEvent | undefined;
  if (
    cause &&
    isAuthentic(cause, ledger.keyring) &&
    lettersFor(cause).some((each) => letterId(each) === letterId(letter))
  ) {
    return cause;
  }
  throw new Error('The log does not call for this letter.');
}
