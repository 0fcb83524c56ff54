import { setTimeout as sleep } from 'node:timers/promises';
import { Lease, TERM_MS, type Term } from './lease';
import type { Vault } from './vault';

/** The lease that a probe holds while it waits for instances to answer. */
const PROBE = 'roll-call';
const INSTANCE = 'instance.';

/**
 * Finds out whether any instance runs, without a heartbeat that would fill the store. An instance
 * takes a lease when it starts, releases it when it stops, and renews it only while a probe asks.
 */
export class LivenessProbe {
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
      if (id !== PROBE && value.until > Date.now()) return true;
      if (id.startsWith(INSTANCE) && value.until > 0) silent.push(id);
    }
    if (silent.length === 0) return false;

    const probe = new Lease(vault, PROBE);
    try {
      for (const end = performance.now() + patienceMs; performance.now() < end;) {
        await probe.hold();
        await sleep(patienceMs / 30);
        for (const job of silent) if (await Lease.isHeld(vault, job)) return true;
      }
      return false;
    } finally {
      await probe.release();
    }
  }

  /** Each instance calls this every few seconds, to renew its lease if a probe is waiting. */
  async answer(): Promise<void> {
    if (!this.isEnrolled) this.isEnrolled = await this.lease.hold();
    else if (await Lease.isHeld(this.vault, PROBE)) await this.lease.hold();
  }
}
