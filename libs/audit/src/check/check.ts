import type { KeyObject } from 'node:crypto';
import { parseStream } from '@passledger/domain';
import type { EventLine } from '../export/format';
import type { Bytes } from '../export/lines';
import { verifyExport } from '../export/verify';
import { Scratch } from '../scratch';
import type { OtherPolicy } from '../what-if/other-policy';
import { WhatIf } from '../what-if/what-if';
import { departuresOf, versionsOf } from './departures';
import { Past } from './past';
import type { ComplianceReport } from './report';
import type { Seen } from './seen';
import { Tally } from './tally';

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
  const scratch = new Scratch();
  const past = new Past(scratch);
  const tally = new Tally(limit);
  const whatIf = otherPolicy && new WhatIf(otherPolicy, limit);
  let [accounts, first, last] = [0, Infinity, -Infinity];

  const onEvent = (read: EventLine, line: number): void => {
    const at = Date.parse(read.occurredAt);
    const event: Seen = Object.assign(read, { line, at, subject: parseStream(read.stream).id });
    if (event.type === 'AccountRegistered') accounts += 1;
    if (at < first) first = at;
    if (at > last) last = at;
    tally.judge(event, past);
    try {
      whatIf?.compare(event, past);
    } catch (error) {
      tally.unreadable(event, error);
    }
    try {
      past.add(event);
    } catch (error) {
      tally.unreadable(event, error);
    }
  };

  try {
    const verification = await verifyExport(bytes, { publicKey, onEvent });
    const end = verification.checkpoint ? Date.parse(verification.checkpoint.signedAt) : last;
    tally.close(past, end);
    const departures = departuresOf(past.policies, end);
    const clauses = tally.clauses(departures, verification.intact);
    const breaches = clauses.reduce((sum, clause) => sum + clause.breaches, 0);
    const instant = (time: number): string | null =>
      Number.isFinite(time) ? new Date(time).toISOString() : null;
    const compliant = verification.intact && breaches === 0;
    return {
      compliant,
      strictlyCompliant: compliant && publicKey !== undefined && departures.length === 0,
      breaches,
      notes: clauses.reduce((sum, clause) => sum + clause.notes, 0),
      departures,
      organisation: past.policies.at(-1)?.policy.organisationName ?? null,
      accounts,
      policyVersions: past.policies.length,
      policies: versionsOf(past.policies),
      from: instant(first),
      to: instant(end),
      verification,
      clauses,
      whatIf: whatIf?.report(past) ?? null,
    };
  } finally {
    scratch.close();
  }
}
