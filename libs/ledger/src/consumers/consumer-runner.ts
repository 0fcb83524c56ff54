import type { DomainEvent } from '@passledger/domain';
import { Lease } from '../lease';
import type { Ledger } from '../ledger';
import type { Consumer } from './consumer';
import { Job } from './job';

/** Wakes this instance's consumers, each independently of the others, and keeps their leases. */
export class ConsumerRunner {
  readonly jobs: Job[] = [];
  private readonly leases = new Set<Lease>();
  private isStarted = false;

  constructor(
    private readonly ledger: Ledger,
    private readonly leaseHolder?: string,
  ) {}

  /** A consumer may be added after `start`, but not after `stop`. */
  add(consumer: Consumer): Job {
    const job = new Job(consumer, this.ledger.logger);
    this.jobs.push(job);
    if (this.isStarted) job.start();
    return job;
  }

  /** Stops a consumer whose work has ended for good, and gives up its lease. */
  async remove(job: Job, lease: Lease): Promise<void> {
    await job.stop();
    this.jobs.splice(this.jobs.indexOf(job), 1);
    this.leases.delete(lease);
    await lease.release();
  }

  /** For work that only one instance at a time may do. The name is stored in the vault. */
  lease(name: string): Lease {
    const lease = new Lease(this.ledger.vault, name, this.leaseHolder);
    this.leases.add(lease);
    return lease;
  }

  start(): void {
    this.isStarted = true;
    for (const job of this.jobs) job.start();
  }

  /** Call it after the read models have applied the events, so that a consumer finds its work. */
  wakeFor(events: readonly DomainEvent[]): void {
    const types = new Set(events.map(({ type }) => type));
    for (const job of this.jobs) {
      if (job.consumer.wakesOn?.some((type) => types.has(type))) void job.wake();
    }
  }

  async stop(): Promise<void> {
    await Promise.all(this.jobs.map((job) => job.stop()));
  }

  /** Lets another instance take over at once. A lease that cannot be released soon lapses. */
  async releaseLeases(): Promise<void> {
    await Promise.allSettled([...this.leases].map((lease) => lease.release()));
  }
}
