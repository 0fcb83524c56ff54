import type { Instant } from '@passledger/domain';
import type { Verification } from '../export/verification';
import type { WhatIfReport } from '../what-if/what-if';
import type { ClauseId } from './clauses';
import type { Remarks } from './remarks';

export interface StatementReport {
  readonly id: string;
  readonly says: string;
  /** How many transitions it was held against. */
  checked: number;
  readonly breaches: Remarks;
  readonly notes: Remarks;
}

/** Neither `not-checkable` nor `no-events` is a pass. */
export type ClauseStatus = 'kept' | 'breached' | 'no-events' | 'not-checkable';

export interface ClauseReport {
  readonly clause: ClauseId;
  readonly title: string;
  readonly status: ClauseStatus;
  readonly checked: number;
  readonly breaches: number;
  readonly notes: number;
  /** What the log cannot show of this clause. */
  readonly notCheckable: string | null;
  readonly statements: readonly StatementReport[];
}

export interface ComplianceReport {
  /** The export is intact, and no statement was breached. */
  readonly compliant: boolean;
  readonly breaches: number;
  readonly notes: number;
  readonly organisation: string | null;
  readonly accounts: number;
  readonly policyVersions: number;
  readonly from: Instant | null;
  readonly to: Instant | null;
  readonly verification: Verification;
  readonly clauses: readonly ClauseReport[];
  readonly whatIf: WhatIfReport | null;
}
