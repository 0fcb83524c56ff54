import { record, refuse, type Decision } from '../decider';
import { holds, identityOf, type Actor, type Dated, type Instant, type VaultId } from '../envelope';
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
import { after, DAY, passed } from '../time';
import { overDailyLimit } from './daily-limits';
import type { AccountEvent } from './events';
import { hasTriedAnswers, LINK_GONE } from './issuing';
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
  // The secret was replaced or used up during hashing, so this does not count as a guess.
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

const ALL_BUT_CODES = ['password', 'security-answers'] as const;

const NOT_THEIRS_TO_LIFT = refuse(
  'forbidden',
  'You have lifted a lock on this account within a day, or tried its answers yourself. Ask a colleague, or wait for the lock to end.',
);

/** Lifts what this member of staff may lift, and records the secrets that it leaves locked. */
export function liftLock(account: Account, actor: Actor, now: Instant): Decision<AccountEvent> {
  if (account.status !== 'open') return notOpen(account);
  const locked = locksOf(account.guesses, now).map(({ secret }) => secret);
  const keeps = secretsKeptFrom(actor, account, now);
  const data = keeps.length > 0 ? { keeps } : {};
  if (locked.includes('second-factor') && !overDailyLimit(account, 'LockLifted', now)) {
    return record({ type: 'LockLifted', data: { ...data, codes: true } });
  }
  const others = locked.filter((secret) => secret !== 'second-factor');
  if (others.length === 0) return record();
  return others.every((secret) => keeps.includes(secret))
    ? NOT_THEIRS_TO_LIFT
    : record({ type: 'LockLifted', data });
}

/**
 * The secrets whose locks this actor may not lift. Staff could guess anonymously and then lift the
 * lock, so each may lift only one lock a day on an account. That cannot bind an operator, who holds
 * the master key, or an administrator, who could make a new key for each lift.
 */
function secretsKeptFrom(actor: Actor, account: OpenAccount, now: Instant): readonly Secret[] {
  if (actor.kind === 'operator') return [];
  const hasLifted = liftsToday(account, now).some(({ by }) => by === identityOf(actor));
  if (hasLifted && !holds(actor, 'admin')) return ALL_BUT_CODES;
  return hasTriedAnswers(actor, account, now) ? ['security-answers'] : [];
}

function liftsToday({ lifts }: OpenAccount, now: Instant): OpenAccount['lifts'] {
  return lifts.filter(({ at }) => !passed(after(at, DAY), now));
}

export function liftsAfter(
  account: OpenAccount,
  { actor, occurredAt: at }: Dated<AccountEvent>,
): OpenAccount['lifts'] {
  return [...liftsToday(account, at), { by: identityOf(actor), at }];
}

/** The secrets whose locks and counts of failures an event ends. */
export function secretsUnlockedBy(event: DomainEvent): readonly Secret[] {
  switch (event.type) {
    case 'InitialPasswordIssued':
      return ALL_BUT_CODES;
    case 'AssistedResetPerformed':
    case 'LockLifted': {
      const ended = event.type === 'LockLifted' && event.data.codes ? SECRETS : ALL_BUT_CODES;
      return ended.filter((secret) => !event.data.keeps?.includes(secret));
    }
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
