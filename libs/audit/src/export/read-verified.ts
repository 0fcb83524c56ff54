import type { Checkpoint } from '@passledger/domain';
import { UnreadableInputError } from '../unreadable-input';
import type { Bytes } from './lines';
import type { Verification } from './verification';
import { verifyExport, type ReadOptions } from './verify';

export type Verified = Verification & { readonly checkpoint: Checkpoint };

/**
 * For answering a question from an export: throws unless it verifies. `onEvent` sees events before
 * the signature has been read, so show nothing of them until this returns.
 */
export async function readVerified(
  bytes: Bytes,
  { publicKey, onEvent }: ReadOptions,
): Promise<Verified> {
  // A forged event can hold anything. If it makes `onEvent` fail, the forgery is what to report.
  const failures: unknown[] = [];
  const verification = await verifyExport(bytes, {
    publicKey,
    onEvent(event, line) {
      try {
        if (failures.length === 0) onEvent?.(event, line);
      } catch (cause) {
        const message = `Line ${line} cannot be read: ${(cause as Error).message}`;
        failures.push(new UnreadableInputError(message, { cause }));
      }
    },
  });
  const { checkpoint, fault } = verification;
  if (!checkpoint)
    throw new UnreadableInputError(`The export does not verify. ${fault?.message ?? ''}`);
  if (failures.length > 0) throw failures[0];
  return { ...verification, checkpoint };
}
