import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { Notary } from '@passledger/audit';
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
    private readonly notary: Notary,
    background: Background,
    leases: Leases,
  ) {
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

  onModuleDestroy(): void {
    this.notary.close();
  }
}
