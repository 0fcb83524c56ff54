import { Readable } from 'node:stream';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Notary } from '@passledger/audit';
import { DAY, MINUTE, type Checkpoint } from '@passledger/domain';
import { Ledger, type Context } from '@passledger/ledger';
import { Background } from '../background/background';
import { gently } from '../background/gently';
import type { Job } from '../background/job';
import { Leases } from '../background/leases';
import { Problem } from '../http/problem';

const CHECKPOINT_EVERY = 5 * MINUTE;
/** Each export hashes the whole log, and has a cache of its own. */
const MAX_EXPORTS = 4;

/** Keeps the notary at work: a daily sweep of the whole log, checkpoints between, and exports. */
@Injectable()
export class LogWatch implements OnModuleDestroy {
  readonly sweep: Job;
  readonly checkpoints: Job;
  private readonly notary: Notary;
  private exports = 0;

  constructor(
    private readonly ledger: Ledger,
    background: Background,
    leases: Leases,
  ) {
    const notary = (this.notary = new Notary(ledger));
    const lease = leases.for('checkpoints');
    this.sweep = background.add(
      'integrity sweep',
      DAY,
      gently((pause) => notary.sweep(pause)),
    );
    this.checkpoints = background.add(
      'checkpoints',
      CHECKPOINT_EVERY,
      gently((pause) => notary.checkpoint(() => lease.hold(), pause)),
      CHECKPOINT_EVERY,
    );
  }

  latest(): Promise<Checkpoint | null> {
    return this.notary.latest();
  }

  /** Reads the log no faster than the stream is consumed. */
  export(context: Context): Readable {
    if (this.exports >= MAX_EXPORTS) {
      const detail = `${MAX_EXPORTS} exports are running already.`;
      throw new Problem({ code: 'overloaded', detail, retryAfterSeconds: 30 });
    }
    this.exports += 1;
    return Readable.from(this.notary.export(context), { objectMode: false })
      .on('error', (err) => this.ledger.logger.warn({ err }, 'An export broke off'))
      .on('close', () => (this.exports -= 1));
  }

  onModuleDestroy(): void {
    this.notary.close();
  }
}
