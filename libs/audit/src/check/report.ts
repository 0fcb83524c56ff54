import type { Instant } from '@passledger/domain';
import type { Verification } from '../export/verification';
import type { WhatIfReport } from '../what-if/what-if';
import type { ClauseId } from './clauses';
import type { Departure, PolicyVersionReport } from './departures';
import type { LenientEvents } from './leniency';
import type { Remarks } from './remarks';
import type { Caveat } from './statement';

export interface StatementReport {
  readonly id: string;
  readonly says: string;
  /** How many times the statement was checked. */
  checked: number;
  readonly breaches: Remarks;
  readonly notes: Remarks;
}

/** Only `kept` is a pass. docs/auditing.md explains each. */
export type ClauseStatus =
  | 'kept'
  | 'breached'
  | 'departed'
  | 'in-doubt'
  | 'mail-in-files'
  | 'partly-checked'
  | 'unverified'
  | 'no-events'
  | 'not-checkable';

export interface ClauseReport {
  readonly clause: ClauseId;
  readonly title: string;
  readonly status: ClauseStatus;
  readonly checked: number;
  readonly breaches: number;
  readonly notes: number;
  /** How many of the checks proved less than their statement says. */
  readonly caveats: Readonly<Record<Caveat, number>>;
  /** What the log cannot show of this clause. */
  readonly notCheckable: string | null;
  readonly statements: readonly StatementReport[];
}

export interface ComplianceReport {
  /** The export is intact, and no statement was breached. */
  readonly compliant: boolean;
  /** It is compliant, signed with the given key, and no policy departed from the procedure. */
  readonly strictlyCompliant: boolean;
  readonly breaches: number;
  readonly notes: number;
  readonly departures: readonly Departure[];
  /** The events that only those departures made possible, by the field that was weaker. */
  readonly allowedByDepartures: readonly LenientEvents[];
  /** Each use of an exemption from a clause, by the exemption. */
  readonly exemptions: readonly LenientEvents[];
  readonly organisation: string | null;
  readonly accounts: number;
  readonly policyVersions: number;
  readonly policies: readonly PolicyVersionReport[];
  readonly from: Instant | null;
  readonly to: Instant | null;
  readonly verification: Verification;
  readonly clauses: readonly ClauseReport[];
  readonly whatIf: WhatIfReport | null;
}
