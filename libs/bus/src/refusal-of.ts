import { HashingBusyError } from '@passledger/crypto';
import type { Refusal } from '@passledger/domain';
import { DamagedStreamError, Refused, UnreadableEntryError } from '@passledger/ledger';
import { InvalidCursorError, StoreUnavailableError } from '@passledger/storage';

/** Turns an error into a refusal that the caller may see. An internal error gives undefined. */
export function refusalOf(error: unknown): Refusal | undefined {
  if (error instanceof Refused) return error.refusal;
  if (error instanceof InvalidCursorError)
    return { code: 'invalid-request', detail: error.message, field: 'cursor' };
  if (error instanceof HashingBusyError) {
    const { retryAfterSeconds } = error;
    return { code: 'overloaded', detail: 'The service is busy.', retryAfterSeconds };
  }
  if (error instanceof StoreUnavailableError) {
    const detail =
      'The store cannot be reached or written. Try again with the same Idempotency-Key.';
    return { code: 'store-unavailable', detail, retryAfterSeconds: 2 };
  }
  if (error instanceof DamagedStreamError || error instanceof UnreadableEntryError) {
    const detail = 'Stored data that this request needs has been altered, so it is not acted on.';
    return { code: 'integrity-failure', detail };
  }
  return undefined;
}
