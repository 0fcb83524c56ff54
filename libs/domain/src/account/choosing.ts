import { record, refuse, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import { locksOf, WRONG_CREDENTIALS, type Source } from '../guessing';
import { inForce, type PolicyHistory } from '../policy/history';
import { expiryFrom, minimumAgeEnd, shortest } from '../policy/terms';
import { passed } from '../time';
import type { AccountEvent, ChangeReason } from './events';
import { LINK_GONE } from './issuing';
import { SESSION_ENDED } from './onboarding';
import { historyWindow, historyWith } from './password-history';
import { recoveryLinkHolds } from './recovery';
import { sessionHolds, SUSPENDED } from './signing-in';
import { isIssued, isShut, livePassword, type Account, type OpenAccount } from './state';
import { passwordStateOf, pendingSteps } from './view';

/** How the owner has shown who they are. */
export type Authority =
  | { readonly by: 'password'; readonly passwordId: VaultId; readonly source?: Source }
  | { readonly by: 'session'; readonly epoch: number }
  | { readonly by: 'recovery'; readonly linkId: VaultId; readonly answered: boolean };

/** A new password that has passed the standard and the history, already in the vault. */
export interface Choice {
  readonly authority: Authority;
  readonly hashId: VaultId;
  /** The shortest maximum age that the account's systems require. */
  readonly systemMaxAgeDays: number | null;
  /** One of the account's systems no longer accepts the current password. */
  readonly fallsShort: boolean;
}

/**
 * Decides whether the owner may change their password (clauses 23, 24, 25, 27 and 29). Every way of
 * choosing a password ends here.
 */
export function choosePassword(
  account: Account,
  { authority, hashId, systemMaxAgeDays, fallsShort }: Choice,
  policyHistory: PolicyHistory,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open' || !authorityHolds(account, authority, now)) {
    return { password: WRONG_CREDENTIALS, session: SESSION_ENDED, recovery: LINK_GONE }[
      authority.by
    ];
  }
  if (isShut(account, now)) return SUSPENDED;
  const { password, contactId } = account;
  if (isIssued(password) && authority.by !== 'session') {
    return refuse('chosen-passwords-only', 'An issued password is replaced in the portal.');
  }
  const pending = pendingSteps(account, policyHistory, now);
  if (pending.length > 1) {
    return refuse('steps-pending', 'The password comes after the other steps.', { pending });
  }

  const demanded = pending.length > 0 || fallsShort;
  const changeAllowedAt =
    password.kind === 'chosen' ? minimumAgeEnd(password, policyHistory, now) : null;
  if (!demanded && changeAllowedAt && !passed(changeAllowedAt, now)) {
    return refuse('minimum-age', `The password cannot be changed before ${changeAllowedAt}.`, {
      changeAllowedAt,
    });
  }

  const { policy, version } = inForce(policyHistory);
  const reason = (): ChangeReason => {
    if (authority.by === 'recovery') return 'recovered';
    if (isIssued(password)) return 'issued';
    if (passwordStateOf(password, policyHistory, now) === 'expired') return 'expired';
    return demanded ? 'demanded' : 'voluntary';
  };
  const afterOwnReport = password.kind === 'chosen' && password.ownReport;
  const kept = historyWindow(historyWith(account, hashId, afterOwnReport), policy.historySize);
  return record({
    type: 'PasswordChanged',
    data: {
      hashId,
      reason: reason(),
      recovery:
        authority.by === 'recovery'
          ? { linkId: authority.linkId, answered: authority.answered }
          : null,
      demanded,
      expiresAt: expiryFrom(now, shortest(policy.maxAgeDays, systemMaxAgeDays)),
      systemMaxAgeDays,
      historySize: Math.max(policy.historySize, kept.length),
      ...(afterOwnReport && { afterOwnReport }),
      contactId,
      policyVersion: version,
    },
  });
}

function authorityHolds(account: OpenAccount, authority: Authority, now: Instant): boolean {
  switch (authority.by) {
    case 'password':
      return (
        livePassword(account)?.id === authority.passwordId &&
        // Other guesses may have locked the account since this password was checked.
        !locksOf(account.guesses, now).some(
          ({ secret, source }) =>
            secret === 'password' && (source === null || source === authority.source),
        )
      );
    case 'session':
      return sessionHolds(account, authority.epoch, now);
    case 'recovery':
      return recoveryLinkHolds(account, authority.linkId, now);
  }
}
