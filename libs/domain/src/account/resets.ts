import type { AccountEvent } from './events';

export const RESET_KINDS = ['assisted', 'self-service', 'expired', 'second-factor'] as const;
export type ResetKind = (typeof RESET_KINDS)[number];

export interface ResetProof {
  readonly type:
    'photo-id' | 'supervisor' | 'challenge' | 'mailed-link' | 'expired-password' | 'operator';
  readonly supervisor?: string;
  /** The operator's note of what was sighted, in the vault. */
  readonly noteId?: string;
}

/** Clause 16: the kind of reset that an event is, if it is one, and its proof. */
export function resetOf(event: AccountEvent): { kind: ResetKind; proof: ResetProof } | undefined {
  const { type, data } = event;
  if (type === 'AssistedResetPerformed') return { kind: 'assisted', proof: data.proof };
  if (type === 'SecondFactorReset')
    return { kind: 'second-factor', proof: data.proof ?? { type: 'operator' } };
  if (type !== 'PasswordChanged') return undefined;

  // A change is a reset only if the owner had forgotten the password, or had let it expire.
  if (data.recovery) {
    const proof = { type: data.recovery.answered ? 'challenge' : 'mailed-link' } as const;
    return { kind: 'self-service', proof };
  }
  return data.reason === 'expired'
    ? { kind: 'expired', proof: { type: 'expired-password' } }
    : undefined;
}
