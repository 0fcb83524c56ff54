import { setTimeout as sleep } from 'node:timers/promises';

/** Requests wait while the work goes on, so it stops at the first pause after this long. */
const SPELL_MS = 1;
/** It rests this many times as long as it has worked. */
const REST = 9;
const MAX_REST_MS = 250;

/** Makes a job of long work that awaits `pause` often. A pause also ends it once the job stops. */
export function gently(
  work: (pause: () => Promise<void>) => Promise<unknown>,
): (signal: AbortSignal) => Promise<void> {
  return async (signal) => {
    let workingSince = performance.now();
    const pause = async (): Promise<void> => {
      const worked = performance.now() - workingSince;
      if (worked < SPELL_MS) return;
      await sleep(Math.min(REST * worked, MAX_REST_MS), undefined, { signal });
      workingSince = performance.now();
    };
    await work(pause).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
  };
}
