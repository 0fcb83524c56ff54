import type { Dated, Instant, VaultId } from '../envelope';
import type { AccountEvent, FactorKind } from './events';

export interface Factor {
  readonly id: VaultId;
  readonly kind: FactorKind;
  readonly addedAt: Instant;
}

export interface Factors {
  readonly held: readonly Factor[];
  readonly codes: {
    readonly id: VaultId;
    readonly issuedAt: Instant;
    readonly unused: readonly number[];
  } | null;
}

export const NO_FACTORS: Factors = { held: [], codes: null };

export function evolveFactors(factors: Factors, event: Dated<AccountEvent>): Factors {
  const { held, codes } = factors;
  switch (event.type) {
    case 'SecondFactorAdded': {
      const { factorId: id, kind } = event.data;
      const kept = held.filter((each) => kind === 'passkey' || each.kind === 'passkey');
      return { codes, held: [...kept, { id, kind, addedAt: event.occurredAt }] };
    }
    case 'SecondFactorRemoved': {
      const kept = held.filter(({ id }) => id !== event.data.factorId);
      return kept.length > 0 ? { codes, held: kept } : NO_FACTORS;
    }
    case 'SecondFactorReset':
      return NO_FACTORS;
    case 'RecoveryCodesIssued': {
      const unused = Array.from({ length: event.data.count }, (_, index) => index);
      return { held, codes: { id: event.data.codesId, issuedAt: event.occurredAt, unused } };
    }
    case 'RecoveryCodeUsed':
      return {
        held,
        codes: codes && {
          ...codes,
          unused: codes.unused.filter((index) => index !== event.data.index),
        },
      };
    case 'RecoveryCodesRevoked':
      return { held, codes: null };
    default:
      return factors;
  }
}

export function isEnrolled({ factors }: { readonly factors: Factors }): boolean {
  return factors.held.length > 0;
}
