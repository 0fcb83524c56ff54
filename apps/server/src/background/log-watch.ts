import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LogSigner } from '@passledger/audit';
import { DAY, MINUTE } from '@passledger/domain';
import { Background } from '../background/background';
import { gently } from '../background/gently';
import type { Job } from '../background/job';
import { Leases } from '../background/leases';

const CHECKPOINT_EVERY = 5 * MINUTE;

/** Keeps the notary at work: a daily sweep of the whole log, and checkpoints between. */
@Injectable()
export class LogWatch implements OnModuleDestroy {
  readonly sweep: Job;
  readonly checkpoints: Job;

  constructor(
    private readonly logSigner: LogSigner,
    background: Background,
    leases: Leases,
  ) {
    const lease = leases.for('checkpoints');
    this.sweep = background.add(
      'integrity sweep',
      DAY,
      gently((pause) => logSigner.sweep(pause)),
    );
    this.checkpoints = background.add(
      'checkpoints',
      CHECKPOINT_EVERY,
      gently((pause) => logSigner.checkpoint(() => lease.hold(), pause)),
      CHECKPOINT_EVERY,
    );
  }

  onModuleDestroy(): void {
    this.logSigner.close();
  }
}
