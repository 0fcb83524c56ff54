import { randomUUID } from 'node:crypto';
import type { Vault } from './vault';

export const TERM_MS = 30_000;

export interface Term {
  readonly holder: string;
  /** When it lapses, in milliseconds of real time and not of the test clock. 0 means released. */
  readonly until: number;
}

/** Lets one instance at a time do a job. A lease that is not renewed lapses without a write. */
export class Lease {
  private until = 0;
  private renewal: Promise<boolean> | undefined;

  /** With a fixed `holder`, a restarted instance takes its old lease back without waiting. */
  constructor(
    private readonly vault: Vault,
    private readonly job: string,
    private readonly holder: string = randomUUID(),
  ) {}

  /** Whether some instance is doing the job now, or was when it died less than a term ago. */
  static async isHeld(vault: Vault, job: string): Promise<boolean> {
    return ((await vault.get<Term>('leases', job))?.value.until ?? 0) > Date.now();
  }

  /** Takes or renews it. True means that it is ours for at least two thirds of a term. */
  async hold(): Promise<boolean> {
    const now = Date.now();
    if (this.until - now > (TERM_MS * 2) / 3 && this.until - now <= TERM_MS) return true;
    // Two renewals at once would conflict with each other.
    return (this.renewal ??= this.renew(now).finally(() => (this.renewal = undefined)));
  }

  async release(): Promise<void> {
    if (this.until === 0) return;
    this.until = 0;
    const entry = await this.vault.get<Term>('leases', this.job);
    if (entry?.value.holder === this.holder) await this.write(0, entry.version);
  }

  private async renew(now: number): Promise<boolean> {
    const entry = await this.vault.get<Term>('leases', this.job);
    if (entry && entry.value.holder !== this.holder && entry.value.until > now) return false;
    const held = await this.write(now + TERM_MS, entry?.version ?? 'new');
    this.until = held ? now + TERM_MS : 0;
    return held;
  }

  private async write(until: number, expected: number | 'new'): Promise<boolean> {
    const entry = { id: this.job, owner: 'installation', value: { holder: this.holder, until } };
    return (await this.vault.put('leases', entry, expected)) !== 'conflict';
  }
}
