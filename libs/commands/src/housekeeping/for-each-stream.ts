import { setImmediate } from 'node:timers/promises';
import { DamagedStreamError, Refused, ignoring } from '@passledger/ledger';

/** Acts on one stream after another. One that is damaged, or refuses, does not hold up the rest. */
export async function forEachStream(
  names: readonly string[],
  signal: AbortSignal,
  act: (name: string) => Promise<unknown>,
): Promise<void> {
  for (const name of names) {
    if (signal.aborted) return;
    await act(name).catch(ignoring(DamagedStreamError)).catch(ignoring(Refused));
    await setImmediate();
  }
}
