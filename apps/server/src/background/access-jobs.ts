import { Injectable } from '@nestjs/common';
import { AccessRecord } from '@passledger/access-record';
import { MINUTE } from '@passledger/domain';
import { AccessUpkeep, Projector } from '@passledger/projections';
import { Background } from './background';
import { gently } from './gently';
import type { Job } from './job';

/** What a crash can lose, and how far other instances are behind. */
const BATCH_MS = 1000;

/** Stores the access record's rows, and removes those that have expired or been erased. */
@Injectable()
export class AccessJobs {
  readonly upkeep: Job;

  constructor(
    background: Background,
    projector: Projector,
    record: AccessRecord,
    upkeep: AccessUpkeep,
  ) {
    background.add('access record', BATCH_MS, () => record.flush(), BATCH_MS);
    this.upkeep = background.add(
      'access upkeep',
      5 * MINUTE,
      gently((pause) => upkeep.run(pause)),
      10_000,
    );
    projector.on('applied', (events) => {
      if (events.some(({ type }) => type === 'AccountErased')) void this.upkeep.wake();
    });
  }
}
