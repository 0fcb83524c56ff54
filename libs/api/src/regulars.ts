import { sha256 } from '@passledger/crypto';
import { promptly, StoreUnavailableError } from '@passledger/storage';
import type { FastifyRequest } from 'fastify';

const MAX_REGULARS = 100;

/** Keys are checked in the store, yet monitoring matters most when the store is away. */
export class Regulars {
  /** Digests of a route, an address and a key, the least recently admitted first. */
  private readonly admitted = new Set<string>();

  /** Settles as `admission` does, unless the store is away and this caller was admitted last time. */
  async admit(request: FastifyRequest, admission: Promise<void>): Promise<void> {
    const { routeOptions, ip, headers } = request;
    const caller = sha256(JSON.stringify([routeOptions.url, ip, headers.authorization]));
    try {
      await (this.admitted.has(caller) ? promptly(admission) : admission);
    } catch (error) {
      if (error instanceof StoreUnavailableError && this.admitted.has(caller)) return;
      this.admitted.delete(caller);
      throw error;
    }
    this.admitted.delete(caller);
    this.admitted.add(caller);
    const [oldest] = this.admitted;
    if (oldest && this.admitted.size > MAX_REGULARS) this.admitted.delete(oldest);
  }
}
