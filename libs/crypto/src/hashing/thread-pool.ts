import { availableParallelism } from 'node:os';

const NODE_DEFAULT_THREADS = 4;

/** One job more than there are cores, so that none idles while the event loop hands over the next. */
const hashingThreads = (): number => availableParallelism() + 1;

/**
 * Gives Node's thread pool room to hash on every core. Node reads the size at the pool's first
 * use, so call this before anything asynchronous.
 */
export function sizeThreadPool(): void {
  process.env.UV_THREADPOOL_SIZE ??= String(Math.max(NODE_DEFAULT_THREADS, hashingThreads() + 2));
}

/** Leaves a thread of the pool to files and name look-ups. */
export function defaultConcurrency(): number {
  const threads = Number(process.env.UV_THREADPOOL_SIZE) || NODE_DEFAULT_THREADS;
  return Math.max(1, Math.min(hashingThreads(), threads - 1));
}
