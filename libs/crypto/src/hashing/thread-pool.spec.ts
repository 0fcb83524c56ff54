import { availableParallelism } from 'node:os';
import { defaultConcurrency, sizeThreadPool } from './thread-pool';

afterEach(() => jest.restoreAllMocks());

const cores = availableParallelism();
const byDefault = cores === 1 ? [2, 1] : [cores, 2 * cores];

it.each([
  [{}, ...byDefault],
  [{ PASSLEDGER_HASHING_THREADS: '' }, ...byDefault],
  [{ PASSLEDGER_HASHING_THREADS: '1' }, 2, 1],
  [{ PASSLEDGER_HASHING_THREADS: '40' }, 40, 80],
  [{ PASSLEDGER_HASHING_THREADS: '40', UV_THREADPOOL_SIZE: '6' }, 6, 12],
  [{ PASSLEDGER_HASHING_THREADS: '4', UV_THREADPOOL_SIZE: '6' }, 6, 4],
])('with %j, a pool of %i threads is given %i hashes at once', (env, threads, hashes) => {
  jest.replaceProperty(process, 'env', { ...(env as object) });
  sizeThreadPool();
  expect([Number(process.env.UV_THREADPOOL_SIZE), defaultConcurrency()]).toEqual([threads, hashes]);
});
