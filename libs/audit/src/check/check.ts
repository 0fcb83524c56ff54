import type { KeyObject } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import type { Bytes } from '../export/lines';
import { verifyExport } from '../export/verify';
import type { OtherPolicy } from '../what-if/other-policy';
import { Replay } from './replay';
import type { ComplianceReport } from './report';

export const DEFAULT_LISTED = 1000;
const STEPS_AT_ONCE = 500;

export interface CheckOptions {
  readonly publicKey?: KeyObject;
  /** Also say what would have differed under this policy. */
  readonly otherPolicy?: OtherPolicy;
  /** How many breaches, notes or differences of each kind to list. All are counted. */
  readonly limit?: number;
}

/** Verifies an export and, in the same pass, replays it against the procedure. */
export async function checkExport(
  bytes: Bytes,
  { publicKey, otherPolicy, limit = DEFAULT_LISTED }: CheckOptions = {},
): Promise<ComplianceReport> {
  const replay = new Replay(limit, otherPolicy);
  try {
    const onEvent = replay.add.bind(replay);
    const steps = replay.report(await verifyExport(bytes, { publicKey, onEvent }));
    for (let taken = 1; ; taken++) {
      const step = steps.next();
      if (step.done) return step.value;
      // Let waiting requests run, since the service also makes reports.
      if (taken % STEPS_AT_ONCE === 0) await setImmediate();
    }
  } finally {
    replay.close();
  }
}
