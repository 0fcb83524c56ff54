import { record, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import type { PolicyVersion } from '../policy/history';
import type { Policy } from '../policy/policy';
import { after, MINUTE, passed } from '../time';
import { occasionsToday, overDailyLimit } from './daily-limits';
import type { AccountEvent, RecoveryObstacle } from './events';
import { isPrivileged, isShut, type Account, type OpenAccount } from './state';

/** Clause 15c. It never refuses: the caller must learn nothing about the account. */
export function requestRecovery(
  account: Account,
  linkId: VaultId,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return record();
  const obstacle = obstacleToRecovery(account, policy, now);
  if (obstacle) {
    const data = { obstacle, contactId: account.contactId };
    return overDailyLimit(account, 'RecoveryDeclined', now)
      ? record()
      : record({ type: 'RecoveryDeclined', data });
  }
  const expiresAt = after(now, policy.recoveryLinkMinutes * MINUTE);
  return record({ type: 'RecoveryRequested', data: { linkId, expiresAt, policyVersion } });
}

function obstacleToRecovery(
  account: OpenAccount,
  policy: Policy,
  now: Instant,
): RecoveryObstacle | undefined {
  const { unconfirmed, answers } = account.custody;
  const asksAnswers = policy.securityQuestions > 0;
  if (isShut(account, now)) return 'suspended';
  if (isPrivileged(account)) return 'privileged';
  if (account.password.kind !== 'chosen') return 'no-chosen-password';
  if (asksAnswers && !answers) return 'no-questions';
  // Without trustworthy answers to ask for, whoever redirected the mail could take the account.
  if (unconfirmed && (!asksAnswers || answers?.inDoubt)) return 'unconfirmed-address';
  const links = occasionsToday(account, 'RecoveryRequested', now);
  return links.length < policy.recoveryLinksPerDay ? undefined : 'too-many-links';
}

export function recoveryLinkHolds(
  account: Account,
  linkId: VaultId,
  now: Instant,
): account is OpenAccount {
  if (account.status !== 'open' || isShut(account, now)) return false;
  return account.recoveryLink?.id === linkId && !passed(account.recoveryLink.expiresAt, now);
}

/**
 * An unconfirmed address needs answers even if the policy has since dropped questions, because the
 * link was mailed only on the condition that they would be asked.
 */
export function recoveryNeedsAnswers(account: OpenAccount, { policy }: PolicyVersion): boolean {
  return policy.securityQuestions > 0 || account.custody.unconfirmed;
}
