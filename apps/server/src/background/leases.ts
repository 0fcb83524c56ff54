import { Inject, Injectable } from '@nestjs/common';
import { Lease, Ledger } from '@passledger/ledger';
import { SETTINGS, type Settings } from '../settings';

/** Hands out this instance's leases, and gives them up at a clean stop. */
@Injectable()
export class Leases {
  private readonly held: Lease[] = [];

  constructor(
    private readonly ledger: Ledger,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  for(job: string): Lease {
    // On SQLite the data folder's lock admits one instance, so any holder found is our former self.
    const lease = new Lease(this.ledger.vault, job, this.settings.storeUrl ? undefined : 'local');
    this.held.push(lease);
    return lease;
  }

  async releaseAll(): Promise<void> {
    await Promise.allSettled(this.held.map((lease) => lease.release()));
  }
}
