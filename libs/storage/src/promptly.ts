import { StoreUnavailableError } from './store';

/** Twice this is well within the ten seconds that Prometheus waits by default. */
const PATIENCE_MS = 2000;

/** For a caller that would rather hear at once that the store is away than wait for it. */
export function promptly<T>(reading: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => reject(new StoreUnavailableError('The store is slow to answer.')),
      PATIENCE_MS,
    );
    void reading.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
