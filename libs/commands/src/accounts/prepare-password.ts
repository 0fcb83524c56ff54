import { adoptHash } from '@passledger/crypto';
import type { ImportedPassword, Instant } from '@passledger/domain';
import { pendingSecret, Refused, type PendingSecret } from '@passledger/ledger';

export interface ForeignPassword {
  readonly passwordHash?: string;
  readonly passwordChangedAt?: Instant;
  readonly passwordExpiresAt?: Instant;
  /** Newest first. */
  readonly previousPasswordHashes?: readonly string[];
  readonly changeRequired?: boolean;
}

/** Splits an imported password into hashes for the vault and facts for the event. */
export function preparePassword(input: ForeignPassword): {
  password?: ImportedPassword;
  pendingSecrets: PendingSecret[];
} {
  const pendingHash = (hash: string): PendingSecret => pendingSecret('hash', () => ({ hash }));
  const earlier = (input.previousPasswordHashes ?? []).map((each) =>
    pendingHash(adopted('previousPasswordHashes', each)),
  );
  if (input.passwordHash === undefined) return { pendingSecrets: [] };
  const hash = pendingHash(adopted('passwordHash', input.passwordHash));
  return {
    password: {
      hashId: hash.id,
      earlierHashIds: earlier.map(({ id }) => id),
      setAt: input.passwordChangedAt ?? null,
      expiresAt: input.passwordExpiresAt,
      changeRequired: input.changeRequired ?? false,
    },
    pendingSecrets: [hash, ...earlier],
  };
}

export function suspensionNote(): PendingSecret {
  return pendingSecret('note', () => ({ text: 'Locked in the imported directory.' }));
}

/** Converts another system's hash to the form that we store, or refuses it. */
export function adopted(field: string, foreign: string): string {
  const outcome = adoptHash(foreign);
  if ('hash' in outcome) return outcome.hash;
  throw new Refused({ code: 'invalid-request', detail: `${field}: ${outcome.problem}`, field });
}
