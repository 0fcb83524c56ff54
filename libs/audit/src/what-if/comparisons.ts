import { HOUR, MINUTE, type Instant, type Policy } from '@passledger/domain';
import { timeOf, type AuditEvent } from '../check/audit-event';
import {
  daysAfter,
  hadExpired,
  importLimit,
  lifetimeOf,
  rulesOver,
  systemsMaxAgeDays,
} from '../check/deadlines';
import type { ReplayState } from '../check/state';
import { failuresBefore, failuresWithin } from '../check/state/guesses';
import { counted, moment, span } from '../words';
import type { OtherPolicy } from './other-policy';

export const DIFFERENCES = {
  'would-be-refused': 'Allowed, but would have been refused',
  'expiry-moves': 'Expiry dates that would have differed',
  'would-have-expired': 'Passwords that would have expired before they were changed',
  'would-not-have-expired': 'Expired passwords that would still have been valid',
  'lock-differs': 'Locks that would have differed',
} as const;

export interface Difference {
  readonly kind: keyof typeof DIFFERENCES;
  readonly detail: string;
  /** These two are set only for `expiry-moves`. Null means never. */
  readonly expiresAt?: Instant | null;
  readonly wouldExpireAt?: Instant | null;
}

/** The policy fields whose effect a log can show. */
export const REPLAYED: readonly (keyof Policy)[] = [
  'initialPasswordDays',
  'temporaryPasswordHours',
  'minAgeHours',
  'maxAgeDays',
  'importGraceDays',
  'securityQuestions',
  'lockAfterFailures',
  'lockAllAfterFailures',
  'lockMinutes',
  'recoveryLinkMinutes',
];

function* expiry(expiresAt: Instant | null, would: number): Iterable<Difference> {
  if (would === timeOf(expiresAt)) return;
  const wouldExpireAt = would === Infinity ? null : new Date(would).toISOString();
  const detail = `Expiry: ${moment(would)} instead of ${moment(expiresAt)}.`;
  yield { kind: 'expiry-moves', detail, expiresAt, wouldExpireAt };
}

function refused(detail: string): Difference {
  return { kind: 'would-be-refused', detail };
}

/** How one decision, with the history before it as it really was, would have come out. */
export function* differencesOf(
  event: AuditEvent,
  state: ReplayState,
  otherThan: OtherPolicy,
): Iterable<Difference> {
  switch (event.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      const kind = event.type === 'InitialPasswordIssued' ? 'initial' : 'temporary';
      const end = event.at + lifetimeOf(kind, otherThan(state.policyOf(event)));
      yield* expiry(event.data.expiresAt, end);
      break;
    }
    case 'IssuedPasswordCollected':
    case 'IssuedPasswordUsed':
      yield* ofIssuedUse(event, state, otherThan);
      break;
    case 'PasswordChanged':
      yield* ofIssuedUse(event, state, otherThan);
      yield* ofChange(event, state, otherThan);
      break;
    case 'PasswordImported': {
      const [actual, recorded] = [state.policyOf(event), timeOf(event.data.expiresAt)];
      // An expiry earlier than the policy's was imported with the password, so no policy moves it.
      const own = recorded < importLimit(event, actual) ? recorded : Infinity;
      yield* expiry(event.data.expiresAt, Math.min(own, importLimit(event, otherThan(actual))));
      break;
    }
    case 'GroupPasswordGenerated': {
      const end = daysAfter(event.at, otherThan(state.policyOf(event)).maxAgeDays);
      yield* expiry(event.data.expiresAt, end);
      break;
    }
    case 'SecurityQuestionsSet': {
      const needed = otherThan(state.policyOf(event)).securityQuestions;
      if (needed === 0) yield refused('The policy would have had no security questions.');
      if (event.data.count < needed)
        yield refused(`${needed} questions would have been needed, not ${event.data.count}.`);
      break;
    }
    case 'AttemptFailed': {
      const actual = state.policyOf(event);
      const { inARow, fromAll } = shortOfLock(event, state, otherThan(actual), 1);
      const locked = Object.values(shortOfLock(event, state, actual, 1)).some((left) => left <= 0);
      if (!locked && (inARow === 0 || fromAll === 0))
        yield { kind: 'lock-differs', detail: 'This failure would have brought a lock.' };
      break;
    }
    case 'LockImposed': {
      const other = otherThan(state.policyOf(event));
      const until = event.at + other.lockMinutes * MINUTE;
      if (Object.values(shortOfLock(event, state, other, 0)).every((left) => left > 0)) {
        yield { kind: 'lock-differs', detail: 'These failures would not have brought a lock.' };
      } else if (until !== timeOf(event.data.until)) {
        yield { kind: 'lock-differs', detail: `The lock would have ended at ${moment(until)}.` };
      }
      break;
    }
    default:
  }
}

/** How many more failures each kind of lock would have needed, after `more` of them. */
function shortOfLock(
  event: AuditEvent<'AttemptFailed' | 'LockImposed'>,
  state: ReplayState,
  policy: Policy,
  more: number,
): { inARow: number; fromAll: number } {
  const { secret, source } = event.data;
  const isBySource = event.type === 'LockImposed' ? secret !== undefined : source !== undefined;
  const inARow = isBySource && source === undefined ? 0 : failuresBefore(state.of(event), event);
  const fromAll = failuresWithin(state.of(event), event, policy.lockMinutes * MINUTE);
  return {
    inARow: policy.lockAfterFailures - inARow - more,
    fromAll: isBySource ? policy.lockAllAfterFailures - fromAll - more : Infinity,
  };
}

function* ofIssuedUse(
  event: AuditEvent,
  state: ReplayState,
  otherThan: OtherPolicy,
): Iterable<Difference> {
  const { issued } = state.of(event);
  if (!issued) return;
  const end = issued.at + lifetimeOf(issued.kind, otherThan(state.policyOf({ data: issued })));
  if (event.at >= end)
    yield refused(`The ${issued.kind} password would have expired at ${moment(end)}.`);
}

function* ofChange(
  event: AuditEvent<'PasswordChanged'>,
  state: ReplayState,
  otherThan: OtherPolicy,
): Iterable<Difference> {
  const { chosen, link } = state.of(event);
  const [actual, { expiresAt, demanded, recovery }] = [state.policyOf(event), event.data];
  const other = otherThan(actual);
  const endOf = (start: number, days: number | null): number =>
    daysAfter(start, Math.min(days ?? Infinity, systemsMaxAgeDays(event, state)));
  if (other.maxAgeDays !== actual.maxAgeDays)
    yield* expiry(expiresAt, endOf(event.at, other.maxAgeDays));
  if (recovery && link && other.recoveryLinkMinutes !== actual.recoveryLinkMinutes) {
    const end = link.at + other.recoveryLinkMinutes * MINUTE;
    if (event.at >= end) yield refused(`The recovery link would have expired at ${moment(end)}.`);
  }
  if (!chosen || chosen.at === null) return;

  const governing = rulesOver(chosen, event, state);
  const { minAgeHours, maxAgeDays } = otherThan(governing);
  const age = event.at - chosen.at;
  if (!demanded && age < minAgeHours * HOUR && minAgeHours > governing.minAgeHours) {
    yield refused(
      `The password was ${span(age)} old, under a minimum age of ${counted(minAgeHours, 'hour')}.`,
    );
  }
  if (maxAgeDays === governing.maxAgeDays) return;
  const end = endOf(chosen.at, maxAgeDays);
  const expired = hadExpired(chosen, event, state);
  if (!expired && event.at >= end) {
    yield {
      kind: 'would-have-expired',
      detail: `The old password would have expired ${span(event.at - end)} before this change.`,
    };
  } else if (expired && event.at < end) {
    yield { kind: 'would-not-have-expired', detail: 'This reset would not have been needed.' };
  }
}
