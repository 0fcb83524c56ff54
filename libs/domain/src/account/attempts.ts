import { record, type Decision } from '../decider';
import type { Instant, VaultId } from '../envelope';
import type { DomainEvent } from '../events';
import {
  judgeAttempt,
  locksOf,
  SECRETS,
  WRONG_CREDENTIALS,
  type Attempt,
  type Secret,
} from '../guessing';
import type { PolicyVersion } from '../policy/history';
import { overDailyLimit } from './daily-limits';
import type { AccountEvent } from './events';
import { LINK_GONE } from './issuing';
import { livePassword, notOpen, type Account, type OpenAccount } from './state';

export interface AccountAttempt extends Attempt {
  /** The password, answers, factor or set of codes that it was compared with. */
  readonly secretId: VaultId | undefined;
  /** For answers that came through a recovery link. */
  readonly linkId?: VaultId;
  /** For a recovery code that matched. */
  readonly codeIndex?: number;
}

export function judgeAccountAttempt(
  account: Account,
  attempt: AccountAttempt,
  version: PolicyVersion,
  now: Instant,
): Decision<AccountEvent> {
  if (account.status !== 'open') return WRONG_CREDENTIALS;
  const { linkId, secretId, codeIndex: index } = attempt;
  const link = account.recoveryLink;
  if (linkId && link?.id !== linkId) return LINK_GONE;
  // Replaced or spent while it was being hashed: no guess at the present secret was made.
  if (!isPresent(account, attempt)) return WRONG_CREDENTIALS;

  const { events, refusal } = judgeAttempt(account.guesses, attempt, version, now);
  if (!refusal) {
    if (index === undefined || !secretId) return { events };
    return record<AccountEvent>(...events, {
      type: 'RecoveryCodeUsed',
      data: { codesId: secretId, index, contactId: account.contactId },
    });
  }

  const tellsOwner = !overDailyLimit(account, 'LockImposed', now);
  const recorded = events.map((event): AccountEvent => {
    if (event.type === 'LockImposed' && tellsOwner)
      return { ...event, data: { ...event.data, tellsOwner } };
    return event.type === 'AttemptFailed' && linkId
      ? { ...event, data: { ...event.data, linkId } }
      : event;
  });
  if (
    linkId &&
    link &&
    events.length > 0 &&
    link.wrongAnswers + 1 >= version.policy.wrongAnswersPerLink
  ) {
    recorded.push({ type: 'RecoveryLinkEnded', data: { linkId, policyVersion: version.version } });
  }
  return { events: recorded, refusal };
}

function isPresent(account: OpenAccount, { secret, secretId, codeIndex }: AccountAttempt): boolean {
  const { held, codes } = account.factors;
  switch (secret) {
    case 'password':
      return secretId === livePassword(account)?.id;
    case 'security-answers':
      return secretId === (account.questionsId ?? undefined);
    case 'second-factor':
      if (codeIndex !== undefined)
        return codes?.id === secretId && Boolean(codes?.unused.includes(codeIndex));
      return secretId === undefined || held.some(({ id }) => id === secretId);
  }
}

export function liftLock(account: Account, now: Instant): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const locked = locksOf(account.guesses, now).map(({ secret }) => secret);
  if (locked.includes('second-factor') && !overDailyLimit(account, 'LockLifted', now)) {
    return record({ type: 'LockLifted', data: { codes: true } });
  }
  const lifts = locked.some((secret) => secret !== 'second-factor');
  return lifts ? record({ type: 'LockLifted', data: {} }) : record();
}

/** The secrets whose locks and counts of failures an event ends. */
export function secretsUnlockedBy(event: DomainEvent): readonly Secret[] {
  const allButCodes = ['password', 'security-answers'] as const;
  switch (event.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed':
      return allButCodes;
    case 'LockLifted':
      return event.data.codes ? SECRETS : allButCodes;
    case 'PasswordChanged':
      return ['password'];
    case 'SecurityQuestionsSet':
      return ['security-answers'];
    case 'SecondFactorReset':
      return ['second-factor'];
    default:
      return [];
  }
}
