import type { KeyObject } from 'node:crypto';
import type { Bytes } from '../export/lines';
import { verifyExport } from '../export/verify';
import type { OtherPolicy } from '../what-if/other-policy';
import { Replay } from './replay';
import type { ComplianceReport } from './report';

export const DEFAULT_LISTED = 1000;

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
    return replay.report(await verifyExport(bytes, { publicKey, onEvent }));
  } finally {
    replay.close();
  }
}
