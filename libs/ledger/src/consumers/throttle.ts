import { setTimeout as sleep } from 'node:timers/promises';

/** Requests wait while background work runs, so it rests after working for this long. */
const WORK_MS = 1;
const REST_PER_WORK = 9;
const MAX_REST_MS = 250;

/** Returns a pause that holds the work which awaits it to about a tenth of the time. */
export function throttle(signal: AbortSignal): () => Promise<void> {
  let workingSince = performance.now();
  return async () => {
    const worked = performance.now() - workingSince;
    if (worked < WORK_MS) return;
    await sleep(Math.min(REST_PER_WORK * worked, MAX_REST_MS), undefined, { signal });
    workingSince = performance.now();
  };
}
