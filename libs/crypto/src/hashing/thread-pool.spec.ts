import { availableParallelism } from 'node:os';
import { defaultConcurrency, sizeThreadPool } from './thread-pool';

afterEach(() => jest.restoreAllMocks());

it.each([
  [{}, availableParallelism() + 1],
  [{ PASSLEDGER_HASHING_THREADS: '' }, availableParallelism() + 1],
  [{ PASSLEDGER_HASHING_THREADS: '1' }, 1],
  [{ PASSLEDGER_HASHING_THREADS: '40' }, 40],
  [{ PASSLEDGER_HASHING_THREADS: '40', UV_THREADPOOL_SIZE: '6' }, 5],
])('with %j, runs %i hashes at once', (env, hashes) => {
  jest.replaceProperty(process, 'env', { ...env });
  sizeThreadPool();
  expect(defaultConcurrency()).toBe(hashes);
});
