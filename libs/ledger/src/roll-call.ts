import { setTimeout as sleep } from 'node:timers/promises';
import { Lease, TERM_MS, type Term } from './lease';
import type { Vault } from './vault';

const CALL = 'roll-call';
const INSTANCE = 'instance.';

/**
 * Finds out whether any instance runs, without a heartbeat that would fill the store. An instance
 * takes its lease when it starts, releases it when it stops, and renews it only when called.
 */
export class RollCall {
  private isEnrolled = false;

  constructor(
    private readonly vault: Vault,
    private readonly lease: Lease,
  ) {}

  static jobOf(instance: string): string {
    return INSTANCE + instance;
  }

  /** Takes `patienceMs` if an instance died without releasing its lease. */
  static async findsAnyone(vault: Vault, patienceMs = TERM_MS): Promise<boolean> {
    const silent: string[] = [];
    for await (const { id, value } of vault.list<Term>('leases')) {
      if (id !== CALL && value.until > Date.now()) return true;
      if (id.startsWith(INSTANCE) && value.until > 0) silent.push(id);
    }
    if (silent.length === 0) return false;

    const call = new Lease(vault, CALL);
    try {
      for (const end = performance.now() + patienceMs; performance.now() < end;) {
        await call.hold();
        await sleep(patienceMs / 30);
        for (const job of silent) if (await Lease.isHeld(vault, job)) return true;
      }
      return false;
    } finally {
      await call.release();
    }
  }

  /** For an instance to call every few seconds. */
  async answer(): Promise<void> {
    if (!this.isEnrolled) this.isEnrolled = await this.lease.hold();
    else if (await Lease.isHeld(this.vault, CALL)) await this.lease.hold();
  }
}
