import { record, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import { after, DAY, MINUTE, passed } from '../time';
import type { AccountEvent } from './events';
import { isPrivileged, type Account, type OpenAccount } from './state';

/** Clause 15c. It never refuses: the caller must learn nothing about the account. */
export function requestRecovery(
  account: Account,
  linkId: VaultId,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open' || account.password.kind !== 'chosen') return record();
  if (account.suspended || isPrivileged(account)) return record();
  // With no answers to ask for, whoever redirected the mail would own the account.
  const provable =
    policy.securityQuestions > 0 ? account.questionsId : !account.redirectUnconfirmed;
  const today = account.recoveryRequests.filter((at) => !passed(after(at, DAY), now));
  if (!provable || today.length >= policy.recoveryLinksPerDay) return record();

  const expiresAt = after(now, policy.recoveryLinkMinutes * MINUTE);
  return record({ type: 'RecoveryRequested', data: { linkId, expiresAt, policyVersion } });
}

export function recoveryLinkHolds(
  account: Account,
  linkId: VaultId,
  now: Instant,
): account is OpenAccount {
  if (account.status !== 'open') return false;
  return account.recoveryLink?.id === linkId && !passed(account.recoveryLink.expiresAt, now);
}

/** Asked also after the policy has dropped questions, if the link was mailed on their strength. */
export function recoveryNeedsAnswers(account: OpenAccount, { policy }: PolicyVersion): boolean {
  return policy.securityQuestions > 0 || account.redirectUnconfirmed;
}
