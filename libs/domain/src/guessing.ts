import { record, refuse, type Decision } from './decider';
import { defineEvent, type Dated, type EventOf, type Instant, type VaultId } from './envelope';
import type { PolicyVersion } from './policy/history';
import { POLICY_FIELDS } from './policy/policy';
import { after, MINUTE, passed } from './time';

export const SECRETS = ['password', 'security-answers', 'second-factor'] as const;
export type Secret = (typeof SECRETS)[number];

export const SIGN_IN_SECRETS: readonly Secret[] = ['password', 'second-factor'];

/**
 * Where a guess came from: `client:ID`, `person:NAME` for staff, `browser:ID` for a browser in
 * which the owner has signed in, or `anyone`. Failures are counted for each source.
 */
export type Source = string;

/** The one source that all unrecognised callers share. */
export const ANYONE: Source = 'anyone';

/** An event without `secret` is about the password, and one without `source` about every source. */
export interface GuessScope {
  secret?: Secret;
  source?: Source;
}

export const GUESS_EVENTS = {
  AttemptFailed: defineEvent<
    GuessScope & { secret: Secret; linkId?: VaultId; policyVersion: number }
  >(),
  LockImposed: defineEvent<
    GuessScope & { until: Instant; tellsOwner?: true; policyVersion: number }
  >(),
  FailuresCleared: defineEvent<GuessScope>(),
};
export type GuessEvent = EventOf<typeof GUESS_EVENTS>;

export interface Lock {
  readonly secret: Secret;
  /** Null when every source is locked. */
  readonly source: Source | null;
  /** The name of the actor whose failure caused the lock. */
  readonly causedBy: string;
  readonly until: Instant;
}

/** What is known of the guesses at one secret. */
interface Count {
  readonly inARow: Readonly<Record<Source, number>>;
  /** The times of the last failures from any source, since all were last locked. */
  readonly lately: readonly Instant[];
  readonly locks: readonly Lock[];
  /** A source that is exempt from the current lock on all sources. */
  readonly spared?: Source;
}

export type Guesses = Readonly<Record<Secret, Count>>;

const NONE: Count = { inARow: {}, lately: [], locks: [] };
export const NO_GUESSES: Guesses = {
  password: NONE,
  'security-answers': NONE,
  'second-factor': NONE,
};

/** Beyond this many, the oldest sources are forgotten. `lockAllAfterFailures` still limits them. */
const MAX_SOURCES = 200;

/** The outcome of hashing, which happens outside the rules. */
export interface Attempt {
  readonly secret: Secret;
  readonly source: Source;
  /** `not-a-guess` is refused but not counted: the previous password, say, or a used code. */
  readonly outcome: 'right' | 'wrong' | 'not-a-guess';
  /** An earlier failure could not be stored, so every attempt must prove that the store takes writes. */
  readonly mustRecord: boolean;
}

export const WRONG_CREDENTIALS = refuse('invalid-credentials', 'The name or password is wrong.');
export const LOCKED = refuse('locked', 'Too many failed attempts. Try again later.');

export function locksOf(guesses: Guesses, now: Instant): Lock[] {
  return SECRETS.flatMap((secret) => guesses[secret].locks).filter(
    ({ until }) => !passed(until, now),
  );
}

export function isLocked(
  guesses: Guesses,
  { secret, source }: Pick<Attempt, 'secret' | 'source'>,
  now: Instant,
): boolean {
  const { locks, spared } = guesses[secret];
  return locks.some(
    (lock) =>
      (lock.source === null ? source !== spared : lock.source === source) &&
      !passed(lock.until, now),
  );
}

/**
 * Decides what an attempt counts for. It runs after hashing, on the stream as it is then, so
 * guesses that were hashed in parallel learn nothing once a lock has been imposed.
 */
export function judgeAttempt(
  guesses: Guesses,
  attempt: Attempt,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<GuessEvent> {
  const { secret, source, outcome } = attempt;
  if (isLocked(guesses, attempt, now)) return LOCKED;
  // While failures cannot be stored, an answer that needs no write would stand out from the wrong
  // guesses around it. So it is counted like them, until one of them has been stored.
  if (outcome === 'not-a-guess' && !attempt.mustRecord) return WRONG_CREDENTIALS;

  const inARow = guesses[secret].inARow[source] ?? 0;
  if (outcome === 'right') {
    return inARow > 0 || attempt.mustRecord
      ? record({ type: 'FailuresCleared', data: { secret, source } })
      : record();
  }

  const events: GuessEvent[] = [{ type: 'AttemptFailed', data: { secret, source, policyVersion } }];
  const length = policy.lockMinutes * MINUTE;
  const lately = guesses[secret].lately.filter((at) => !passed(after(at, length), now)).length;
  const lock = { secret, until: after(now, length), policyVersion };
  if (lately + 1 >= policy.lockAllAfterFailures) {
    events.push({ type: 'LockImposed', data: lock });
  } else if (inARow + 1 >= policy.lockAfterFailures) {
    events.push({ type: 'LockImposed', data: { ...lock, source } });
  }
  return { ...WRONG_CREDENTIALS, events };
}

export function evolveGuesses(guesses: Guesses, event: Dated<GuessEvent>): Guesses {
  const { secret = 'password' } = event.data;
  return { ...guesses, [secret]: evolveCount(guesses[secret], secret, event) };
}

function evolveCount(count: Count, secret: Secret, event: Dated<GuessEvent>): Count {
  const { source } = event.data;
  const others = Object.entries(count.inARow).filter(([each]) => each !== (source ?? each));
  const cleared = { ...count, inARow: Object.fromEntries(others.slice(-MAX_SOURCES)) };
  switch (event.type) {
    case 'AttemptFailed': {
      const from = source ?? ANYONE;
      const oldest = after(event.occurredAt, -POLICY_FIELDS.lockMinutes.max * MINUTE);
      const lately = [...count.lately.filter((at) => at > oldest), event.occurredAt];
      return {
        ...count,
        inARow: { ...cleared.inARow, [from]: (count.inARow[from] ?? 0) + 1 },
        lately: lately.slice(-POLICY_FIELDS.lockAllAfterFailures.max),
      };
    }
    case 'LockImposed': {
      const lock = {
        secret,
        source: source ?? null,
        causedBy: event.actor.name,
        until: event.data.until,
      };
      const running = count.locks.filter(({ until }) => !passed(until, event.occurredAt));
      return source ? { ...cleared, locks: [...running, lock] } : { ...NONE, locks: [lock] };
    }
    case 'FailuresCleared':
      return cleared;
  }
}

/**
 * Lets one source sign in despite the current locks. Other sources and all counts are unchanged.
 */
export function unlockSource(guesses: Guesses, source: Source): Guesses {
  return SIGN_IN_SECRETS.reduce((rest, secret) => {
    const locks = rest[secret].locks.filter((lock) => lock.source !== source);
    return { ...rest, [secret]: { ...rest[secret], locks, spared: source } };
  }, guesses);
}

export function forgetGuesses(guesses: Guesses, secrets: readonly Secret[]): Guesses {
  return secrets.reduce((rest, secret) => ({ ...rest, [secret]: NONE }), guesses);
}
