import { expiresAtOf, type Account, type Instant, type PolicyHistory } from '@passledger/domain';

export interface Expiry {
  readonly expiresAt: Instant | null;
}

/** All that a caller learns of a password that it has had set. */
export function expiryReply(account: Account, history: PolicyHistory): Expiry {
  return { expiresAt: account.status === 'open' ? expiresAtOf(account.password, history) : null };
}
