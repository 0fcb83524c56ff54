import { record, refuse, type Decision } from './decider';
import type { Dated, Fact, Instant, VaultId } from './envelope';
import { POLICY_RANGES } from './policy/amend';
import type { PolicyVersion } from './policy/history';
import { after, MINUTE, passed } from './time';

export const SECRETS = ['password', 'security-answers', 'second-factor'] as const;
export type Secret = (typeof SECRETS)[number];

export const SIGN_IN_SECRETS: readonly Secret[] = ['password', 'second-factor'];

/** `client:ID`, `person:NAME` for staff, `browser:ID` where the owner has signed in, or `anyone`. */
export type Source = string;

/** Everyone who is none of the others. */
export const ANYONE: Source = 'anyone';

/** An event without `secret` is about the password, and one without `source` about every source. */
export interface GuessScope {
  secret?: Secret;
  source?: Source;
}

export type GuessEvent =
  | Fact<'AttemptFailed', GuessScope & { secret: Secret; linkId?: VaultId; policyVersion: number }>
  | Fact<'LockImposed', GuessScope & { until: Instant; tellsOwner?: true; policyVersion: number }>
  | Fact<'FailuresCleared', GuessScope>;

export interface Lock {
  readonly secret: Secret;
  /** Null when every source is locked. */
  readonly source: Source | null;
  /** Whose failure brought it. */
  readonly causedBy: string;
  readonly until: Instant;
}

/** What is known of the guesses at one secret. */
interface Count {
  readonly inARow: Readonly<Record<Source, number>>;
  /** The times of the last failures from any source, since all were last locked. */
  readonly lately: readonly Instant[];
  readonly locks: readonly Lock[];
  /** The source that the running lock on every source does not bind. */
  readonly spared?: Source;
}

export type Guesses = Readonly<Record<Secret, Count>>;

const NONE: Count = { inARow: {}, lately: [], locks: [] };
export const NO_GUESSES: Guesses = {
  password: NONE,
  'security-answers': NONE,
  'second-factor': NONE,
};

/** Beyond these a count forgets its oldest sources, which the limit on all of them still binds. */
const MAX_SOURCES = 200;

/** The outcome of hashing, which happens outside the rules. */
export interface Attempt {
  readonly secret: Secret;
  readonly source: Source;
  /** `not-a-guess` is refused but not counted: the previous password, say, or a used code. */
  readonly outcome: 'right' | 'wrong' | 'not-a-guess';
  /** An earlier failure could not be stored, so a success must prove that the store takes writes. */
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
 * Judged after hashing, on the stream as it then stands: however many guesses were hashed at
 * once, those that arrive after the lock learn nothing.
 */
export function judgeAttempt(
  guesses: Guesses,
  attempt: Attempt,
  { policy, version: policyVersion }: PolicyVersion,
  now: Instant,
): Decision<GuessEvent> {
  const { secret, source, outcome } = attempt;
  if (isLocked(guesses, attempt, now)) return LOCKED;
  if (outcome === 'not-a-guess') return WRONG_CREDENTIALS;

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
      const oldest = after(event.occurredAt, -POLICY_RANGES.lockMinutes[1] * MINUTE);
      const lately = [...count.lately.filter((at) => at > oldest), event.occurredAt];
      return {
        ...count,
        inARow: { ...cleared.inARow, [from]: (count.inARow[from] ?? 0) + 1 },
        lately: lately.slice(-POLICY_RANGES.lockAllAfterFailures[1]),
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

/** Frees one source from the running locks on signing in. Every other source stays locked, and no count changes. */
export function unlockSource(guesses: Guesses, source: Source): Guesses {
  return SIGN_IN_SECRETS.reduce((rest, secret) => {
    const locks = rest[secret].locks.filter((lock) => lock.source !== source);
    return { ...rest, [secret]: { ...rest[secret], locks, spared: source } };
  }, guesses);
}

export function forgetGuesses(guesses: Guesses, secrets: readonly Secret[]): Guesses {
  return secrets.reduce((rest, secret) => ({ ...rest, [secret]: NONE }), guesses);
}
