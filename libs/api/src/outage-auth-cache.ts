import { sha256 } from '@passledger/crypto';
import type { Actor } from '@passledger/domain';
import type { AdmittedRequest } from '@passledger/http';
import { contextOfActor } from '@passledger/ledger';
import { withStoreTimeout, StoreUnavailableError } from '@passledger/storage';

const MAX_CALLERS = 100;

/**
 * Remembers recent callers, so that monitoring still works while the store, which holds the API
 * keys, is unavailable.
 */
export class OutageAuthCache {
  /** The key is a digest of the route, address and API key. The oldest entry comes first. */
  private readonly admitted = new Map<string, Actor>();

  /** Awaits `admission`. If the store is down, a caller who was admitted last time is let in. */
  async admit(request: AdmittedRequest, admission: Promise<void>): Promise<void> {
    const { routeOptions, ip, headers } = request;
    const caller = sha256(JSON.stringify([routeOptions.url, ip, headers.authorization]));
    const known = this.admitted.get(caller);
    try {
      await (known ? withStoreTimeout(admission) : admission);
    } catch (error) {
      if (error instanceof StoreUnavailableError && known) {
        request.context = contextOfActor(known);
        return;
      }
      this.admitted.delete(caller);
      throw error;
    }
    this.admitted.delete(caller);
    this.admitted.set(caller, request.context.actor);
    const [oldest] = this.admitted.keys();
    if (oldest && this.admitted.size > MAX_CALLERS) this.admitted.delete(oldest);
  }
}
