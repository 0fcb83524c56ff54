import { record, refuse, type Decision } from './decider';
import type { Fact, Instant } from './envelope';
import type { PolicyVersion } from './policy/history';
import { after, MINUTE, passed } from './time';

export type Secret = 'password' | 'security-answers';

export type GuessEvent =
  | Fact<'AttemptFailed', { secret: Secret; policyVersion: number }>
  | Fact<'LockImposed', { until: Instant; policyVersion: number }>
  | Fact<'FailuresCleared', Record<string, never>>;

export interface Guesses {
  readonly failures: number;
  readonly lockedUntil: Instant | null;
}

export const NO_GUESSES: Guesses = { failures: 0, lockedUntil: null };

/** The outcome of hashing, which happens outside the rules. */
export interface Attempt {
  readonly secret: Secret;
  readonly right: boolean;
  /** An earlier failure could not be stored, so a success must prove that the store takes writes. */
  readonly mustRecord: boolean;
}

export const WRONG_CREDENTIALS = refuse('invalid-credentials', 'The name or password is wrong.');
export const LOCKED = refuse('locked', 'Too many failed attempts. Try again later.');

export function isLocked(guesses: Guesses, now: Instant): boolean {
  return guesses.lockedUntil !== null && !passed(guesses.lockedUntil, now);
}

/**
 * Judged after hashing, on the stream as it then stands: however many guesses were hashed at
 * once, those that arrive after the lock learn nothing.
 */
export function judgeAttempt(
  guesses: Guesses,
  attempt: Attempt,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<GuessEvent> {
  if (isLocked(guesses, now)) return LOCKED;
  if (attempt.right) {
    return guesses.failures > 0 || attempt.mustRecord
      ? record({ type: 'FailuresCleared', data: {} })
      : record();
  }
  const events: GuessEvent[] = [
    { type: 'AttemptFailed', data: { secret: attempt.secret, policyVersion } },
  ];
  if (guesses.failures + 1 >= policy.lockAfterFailures) {
    const until = after(now, policy.lockMinutes * MINUTE);
    events.push({ type: 'LockImposed', data: { until, policyVersion } });
  }
  return { ...WRONG_CREDENTIALS, events };
}

export function evolveGuesses(guesses: Guesses, event: GuessEvent): Guesses {
  switch (event.type) {
    case 'AttemptFailed':
      return { failures: guesses.failures + 1, lockedUntil: null };
    case 'LockImposed':
      return { failures: 0, lockedUntil: event.data.until };
    case 'FailuresCleared':
      return NO_GUESSES;
  }
}
