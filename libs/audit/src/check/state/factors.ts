import type { FactorKind } from '@passledger/domain';
import type { AuditEvent } from '../audit-event';

export interface FactorState {
  /** Absent, and never empty, for an account with no second factor. */
  factors?: readonly { readonly id: string; readonly kind: FactorKind; readonly at: number }[];
  unenrolledAt?: number;
  codes?: { readonly id: string; readonly at: number; readonly used: readonly number[] };
}

export function trackFactors(
  { factors = [], codes }: FactorState,
  event: AuditEvent,
): FactorState | undefined {
  const none = { factors: undefined, codes: undefined, unenrolledAt: event.at };
  switch (event.type) {
    case 'SecondFactorAdded': {
      const { factorId: id, kind } = event.data;
      const kept = factors.filter((each) => kind !== 'authenticator' || each.kind !== kind);
      return { factors: [...kept, { id, kind, at: event.at }] };
    }
    case 'SecondFactorRemoved': {
      const kept = factors.filter(({ id }) => id !== event.data.factorId);
      return kept.length > 0 ? { factors: kept } : none;
    }
    case 'SecondFactorReset':
      return none;
    case 'RecoveryCodesIssued':
      return { codes: { id: event.data.codesId, at: event.at, used: [] } };
    case 'RecoveryCodeUsed':
      return codes && { codes: { ...codes, used: [...codes.used, event.data.index] } };
    case 'RecoveryCodesRevoked':
      return { codes: undefined };
    default:
      return undefined;
  }
}
