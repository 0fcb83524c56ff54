import { sha256 } from '@passledger/crypto';
import type { Actor } from '@passledger/domain';
import type { AdmittedRequest } from '@passledger/http';
import { contextOfActor } from '@passledger/ledger';
import { promptly, StoreUnavailableError } from '@passledger/storage';

const MAX_CALLERS = 100;

/** Keys are checked in the store, yet monitoring matters most when the store is away. */
export class OutageAuthCache {
  /** By a digest of a route, an address and a key, the least recently admitted first. */
  private readonly admitted = new Map<string, Actor>();

  /** Settles as `admission` does, unless the store is away and this caller was admitted last time. */
  async admit(request: AdmittedRequest, admission: Promise<void>): Promise<void> {
    const { routeOptions, ip, headers } = request;
    const caller = sha256(JSON.stringify([routeOptions.url, ip, headers.authorization]));
    const known = this.admitted.get(caller);
    try {
      await (known ? promptly(admission) : admission);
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
