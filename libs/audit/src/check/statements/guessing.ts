import { DAY, MINUTE, type Secret } from '@passledger/domain';
import { moment } from '../../words';
import { atOnce } from '../at-once';
import { isByOwner, timeOf, type AuditEvent } from '../audit-event';
import { mailed, toOwner } from '../mailed';
import type { ReplayState } from '../state';
import { isByChallenge } from '../state/custody';
import { countOf, failuresBefore, failuresWithin } from '../state/guesses';
import {
  breach,
  breachFrom,
  KEPT,
  must,
  note,
  type Finding,
  type Judge,
  type Statement,
} from '../statement';

function lockOn(secret = 'password', source = 'every source'): string {
  return `a lock on the ${secret} for ${source}`;
}

export const lockFollowsFailures = atOnce({
  id: 'lock-follows-failures',
  clause: 'lock',
  says: "The policy's number of failures in a row locks their source, its number from all sources locks them all, and nothing else brings a lock.",
  causes: {
    AttemptFailed(event, state) {
      const { secret, source } = event.data;
      const { lockAfterFailures, lockAllAfterFailures, lockMinutes } = state.policyOf(event);
      const isLast = failuresBefore(state.of(event), event) + 1 >= lockAfterFailures;
      if (source === undefined) return isLast && [lockOn()];
      const fromAll = failuresWithin(state.of(event), event, lockMinutes * MINUTE) + 1;
      if (fromAll >= lockAllAfterFailures) return [lockOn(secret)];
      return isLast && [lockOn(secret, source)];
    },
  },
  acts: { LockImposed: ({ data }) => lockOn(data.secret, data.source) },
});

type Guess = AuditEvent<'AttemptFailed' | 'FailuresCleared'>;

function notLocked(event: Guess, state: ReplayState): Finding {
  const { secret, source } = event.data;
  const { locks, spared } = countOf(state.of(event), source === undefined ? 'password' : secret);
  const isSpared = source !== undefined && source === spared;
  const lock = locks.find(
    (each) =>
      (each.source === undefined ? !isSpared : each.source === source) && event.at < each.until,
  );
  return lock
    ? breach(`A guess was judged during a lock that ran until ${moment(lock.until)}.`)
    : KEPT;
}

/**
 * A correct attempt seldom leaves an event, so we look at the act that it allowed. An owner's acts
 * are skipped, because they do not say which source they came from.
 */
function actWhileLocked(event: AuditEvent, state: ReplayState, secret: Secret): string | undefined {
  const { kind, id, name } = event.actor;
  if (isByOwner(event)) return undefined;
  const source = `${kind}:${id ?? name}`;
  const lock = countOf(state.of(event), secret).locks.find(
    (each) => (each.source ?? source) === source && event.at < each.until,
  );
  return lock && `${name} used the ${secret} during a lock that ran until ${moment(lock.until)}.`;
}

/** The service checks the lock in the same append as these acts, so one in a lock is a breach. */
function barredByLock(secret: Secret): Judge {
  return (event, state) => {
    const detail = actWhileLocked(event, state, secret);
    return detail === undefined ? undefined : breachFrom(3, state, detail);
  };
}

/** These acts are recorded after the attempt, so a lock may honestly have begun in between. */
function notedInLock(
  event: AuditEvent,
  state: ReplayState,
  secret: Secret = 'password',
): Finding | undefined {
  const detail = actWhileLocked(event, state, secret);
  return detail === undefined ? undefined : note(`${detail} This may have been under way.`);
}

export const lockHolds: Statement = {
  id: 'lock-holds',
  clause: 'lock',
  says: "A lock has the policy's length, and during it no guess from its source is judged.",
  on: {
    AttemptFailed: notLocked,
    FailuresCleared: notLocked,
    PasswordChanged: barredByLock('password'),
    RecoveryCodeUsed: barredByLock('second-factor'),
    PasswordRehashed: notedInLock,
    ImportedPasswordFellShort: notedInLock,
    PasswordChangeDemanded: (event, state) =>
      event.data.cause === 'import' ? undefined : notedInLock(event, state),
    AssistedResetPerformed: (event, state) =>
      isByChallenge(event) ? notedInLock(event, state, 'security-answers') : undefined,
    LockImposed(event, state) {
      const { lockMinutes } = state.policyOf(event);
      return must(
        timeOf(event.data.until) === event.at + lockMinutes * MINUTE,
        `The lock does not last ${lockMinutes} minutes.`,
      );
    },
  },
};

function fromOwnSource({ data, actor }: Guess, state: ReplayState): Finding | undefined {
  const { source } = data;
  if (source === undefined)
    return state.release >= 2 ? breach('It was counted against every source.') : undefined;
  // Only API clients are checked: over LDAP, an anonymous actor can carry a client's source.
  if (actor.kind !== 'client') return undefined;
  return must(
    source === `client:${actor.id ?? ''}`,
    `${actor.name}'s attempt was counted as one by ${source}.`,
  );
}

export const countedBySource: Statement = {
  id: 'counted-by-source',
  clause: 'lock',
  says: 'Each attempt counts for one source, and an API client is a source of its own.',
  on: { AttemptFailed: fromOwnSource, FailuresCleared: fromOwnSource },
};

const endOf = (linkId: string): string => `the end of recovery link ${linkId}`;

export const wrongAnswersEndLink = atOnce({
  id: 'wrong-answers-end-link',
  clause: 'lock',
  says: "The policy's number of wrong sets of answers ends a recovery link.",
  causes: {
    AttemptFailed(event, state) {
      const { link } = state.of(event);
      if (!link || link.id !== event.data.linkId) return false;
      return link.wrongAnswers + 1 >= state.policyOf(event).wrongAnswersPerLink && [endOf(link.id)];
    },
  },
  acts: { RecoveryLinkEnded: ({ data }) => endOf(data.linkId) },
});

export const ownerToldOfLock: Statement = {
  id: 'owner-told-of-lock',
  clause: 'lock',
  says: 'The owner is to be told of a lock, but at most once a day.',
  on: {
    LockImposed(event, state) {
      if (state.release < 2 || !event.stream.startsWith('account-')) return undefined;
      const wasTold = event.at < (state.of(event).toldOfLockAt ?? -Infinity) + DAY;
      return event.data.tellsOwner
        ? must(!wasTold, 'The owner had been told within a day.')
        : must(wasTold, 'The owner was not told.');
    },
  },
};

export const locksMailed = mailed({
  id: 'lock-mailed',
  clause: 'lock',
  says: 'Each of those notices is mailed.',
  notifications: {
    'lock-notice': { LockImposed: (event) => event.data.tellsOwner === true && toOwner(event) },
  },
});
