export { DEFAULT_COST, type HashingCost } from './argon2-hash';
export { adoptHash } from './foreign/adopt-hash';
export type { Share } from './fair-queue';
export { Hasher, type HasherOptions } from './hasher';
export { HashingBusyError } from './queue';
export { lowerThreadPoolPriority, MAX_HASHING_THREADS, sizeThreadPool } from './thread-pool';
