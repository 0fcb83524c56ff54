import { StoreUnavailableError } from './store';

/** A scrape makes two such reads, which must fit in Prometheus's default time-out of ten seconds. */
const TIMEOUT_MS = 2000;

/** Rejects with `StoreUnavailableError` if the read is slow, for callers that cannot wait. */
export function withStoreTimeout<T>(reading: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new StoreUnavailableError('The store is slow to answer.')),
      TIMEOUT_MS,
    );
    void reading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
