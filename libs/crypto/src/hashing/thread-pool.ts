import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';

const NODE_DEFAULT_THREADS = 4;
const NICER_BY = 10;
const NICEST = 19;
/** A decoy runs beside a quick hash, and a name look-up that hangs must not stop all hashing. */
const LEAST_THREADS = 2;

/** The most that Node's pool can have. */
export const MAX_HASHING_THREADS = 1024;

/**
 * By default one for each core: more would push each other's memory out of the cache. This runs
 * before the settings are read, so it ignores a bad value and leaves them to report it.
 */
export function hashingThreads(): number {
  const chosen = Number(process.env.PASSLEDGER_HASHING_THREADS);
  const valid = Number.isInteger(chosen) && chosen >= 1 && chosen <= MAX_HASHING_THREADS;
  return valid ? chosen : availableParallelism();
}

/**
 * Makes Node's thread pool the hashing threads. Node reads the size at the pool's first use, so call
 * this before anything asynchronous.
 */
export function sizeThreadPool(): void {
  process.env.UV_THREADPOOL_SIZE ??= String(Math.max(LEAST_THREADS, hashingThreads()));
}

/** A priority below that of the calling thread. Call it on the event loop. */
export function hashingPriority(): number {
  return Math.min(getPriority() + NICER_BY, NICEST);
}

/**
 * Lets the event loop go before the hashing threads, so that a read does not wait for a core behind
 * them. Only Linux gives a thread its own priority. Call this before the pool's first use: its
 * threads are known only as those that appear when it starts.
 */
export function lowerThreadPoolPriority(): void {
  if (process.platform !== 'linux') return;
  const threads = (): number[] => readdirSync('/proc/self/task').map(Number);
  try {
    const others = threads();
    randomBytes(1, () => undefined);
    for (const thread of threads().filter((each) => !others.includes(each))) {
      setPriority(thread, hashingPriority());
    }
  } catch {
    // A sandbox may hide /proc or forbid the call, which only makes reads slower under load.
  }
}

/**
 * How many hashes the pool is given at once. Two for each thread keep a core from idling between
 * hashes. A pool with spare threads would run the extra ones at once, so it is given none.
 */
export function defaultConcurrency(): number {
  const pool = Math.max(1, Number(process.env.UV_THREADPOOL_SIZE) || NODE_DEFAULT_THREADS);
  return pool > hashingThreads() ? hashingThreads() : 2 * pool;
}
