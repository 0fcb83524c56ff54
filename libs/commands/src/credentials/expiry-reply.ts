import { expiresAtOf, type Account, type Instant, type PolicyHistory } from '@passledger/domain';

export interface Expiry {
  readonly expiresAt: Instant | null;
}

/** The reply to a command that sets a password: its expiry, and never the password. */
export function expiryReply(account: Account, history: PolicyHistory): Expiry {
  return { expiresAt: account.status === 'open' ? expiresAtOf(account.password, history) : null };
}
