import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { availableParallelism, getPriority, setPriority } from 'node:os';

const NODE_DEFAULT_THREADS = 4;
const NICER_BY = 10;
const NICEST = 19;

/** Node's pool has at most 1024 threads, and one is left to files. */
export const MAX_HASHING_THREADS = 1023;

/**
 * By default one job more than there are cores, so that none idles while the event loop hands over
 * the next. The pool is sized before the settings are read, so a bad value is theirs to refuse.
 */
function hashingThreads(): number {
  const chosen = Number(process.env.PASSLEDGER_HASHING_THREADS);
  const valid = Number.isInteger(chosen) && chosen >= 1 && chosen <= MAX_HASHING_THREADS;
  return valid ? chosen : availableParallelism() + 1;
}

/**
 * Gives Node's thread pool room for the hashing threads, and no more: under load each thread holds
 * the memory of one hash. Node reads the size at the pool's first use, so call this before anything
 * asynchronous.
 */
export function sizeThreadPool(): void {
  process.env.UV_THREADPOOL_SIZE ??= String(Math.max(NODE_DEFAULT_THREADS, hashingThreads() + 1));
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
      setPriority(thread, Math.min(getPriority() + NICER_BY, NICEST));
    }
  } catch {
    // A sandbox may hide /proc or forbid the call, which only makes reads slower under load.
  }
}

/** Leaves a thread of the pool to files and name look-ups. */
export function defaultConcurrency(): number {
  const threads = Number(process.env.UV_THREADPOOL_SIZE) || NODE_DEFAULT_THREADS;
  return Math.max(1, Math.min(hashingThreads(), threads - 1));
}
