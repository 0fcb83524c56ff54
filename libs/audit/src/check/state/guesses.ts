import { DAY, type Secret } from '@passledger/domain';
import { timeOf, type AuditEvent } from '../audit-event';

/** The most that a policy can count towards a lock on every source. */
const MAX_COUNTED = 1000;

interface FailureCount {
  readonly inARow: readonly (readonly [source: string, failures: number])[];
  /** When the last day's failures came, from any source. */
  readonly times: readonly number[];
  /** A lock without a source applies to every source. */
  readonly locks: readonly { readonly source?: string; readonly until: number }[];
  /** The source that the owner's own compromise report exempted from the lock on every source. */
  readonly spared?: string;
}

/** The failed attempts and locks of an account or a group. */
export interface GuessState {
  guesses?: Partial<Record<Secret, FailureCount>>;
  /** Release 1 kept a single count for all secrets and sources, and its events name no source. */
  failures?: number;
  toldOfLockAt?: number;
  codesLiftedAt?: number;
}

type Guess = AuditEvent<'AttemptFailed' | 'LockImposed' | 'FailuresCleared'>;

const FORGETS: Partial<Record<AuditEvent['type'], readonly Secret[]>> = {
  InitialPasswordIssued: ['password', 'security-answers'],
  AssistedResetPerformed: ['password', 'security-answers'],
  LockLifted: ['password', 'security-answers'],
  PasswordChanged: ['password'],
  GroupPasswordGenerated: ['password'],
  SecurityQuestionsSet: ['security-answers'],
  SecondFactorReset: ['second-factor'],
};

/** The secrets whose counts and locks an event ends. */
export function forgottenBy(event: AuditEvent): readonly Secret[] {
  const secrets = FORGETS[event.type] ?? [];
  if (event.type !== 'LockLifted' && event.type !== 'AssistedResetPerformed') return secrets;
  const ended = secrets.filter((secret) => !event.data.keeps?.includes(secret));
  return event.type === 'LockLifted' && event.data.codes ? [...ended, 'second-factor'] : ended;
}

export function countOf({ guesses }: GuessState, secret: Secret = 'password'): FailureCount {
  const count = guesses && Object.hasOwn(guesses, secret) ? guesses[secret] : undefined;
  return count ?? { inARow: [], times: [], locks: [] };
}

export function inARow(count: FailureCount, source: string): number {
  return count.inARow.find(([each]) => each === source)?.[1] ?? 0;
}

/** The earlier failures that count together with this event, or that led to it. */
export function failuresBefore(state: GuessState, { data }: Guess): number {
  const { secret, source } = data;
  return source === undefined ? (state.failures ?? 0) : inARow(countOf(state, secret), source);
}

/** Counts the failures from all sources within `time` milliseconds before the event. */
export function failuresWithin(state: GuessState, { data, at }: Guess, time: number): number {
  return countOf(state, data.secret).times.filter((each) => at < each + time).length;
}

export function trackGuesses(state: GuessState, event: AuditEvent): GuessState | undefined {
  if (
    event.type === 'AttemptFailed' ||
    event.type === 'LockImposed' ||
    event.type === 'FailuresCleared'
  ) {
    const { secret = 'password' } = event.data;
    return {
      guesses: { ...state.guesses, [secret]: evolveCount(countOf(state, secret), event) },
      failures: event.type === 'AttemptFailed' ? (state.failures ?? 0) + 1 : undefined,
      ...(event.type === 'LockImposed' && event.data.tellsOwner && { toldOfLockAt: event.at }),
    };
  }
  if (event.type === 'CompromiseReported' && event.data.unlocks) {
    const spared = event.data.unlocks;
    const freed = (secret: Secret): FailureCount => {
      const count = countOf(state, secret);
      return { ...count, spared, locks: count.locks.filter(({ source }) => source !== spared) };
    };
    return {
      guesses: {
        ...state.guesses,
        password: freed('password'),
        'second-factor': freed('second-factor'),
      },
    };
  }
  const forgotten = forgottenBy(event);
  const liftsCodes = event.type === 'LockLifted' && event.data.codes === true;
  if (forgotten.length === 0 || !(state.guesses ?? liftsCodes)) return undefined;
  const kept = Object.entries(state.guesses ?? {}).filter(
    ([secret]) => !forgotten.includes(secret as Secret),
  );
  const failures = forgotten.includes('password') ? undefined : state.failures;
  return {
    guesses: Object.fromEntries(kept),
    failures,
    ...(liftsCodes && { codesLiftedAt: event.at }),
  };
}

function evolveCount(count: FailureCount, event: Guess): FailureCount {
  const { at } = event;
  const { source } = event.data;
  const without = (cleared: string | undefined): FailureCount['inARow'] =>
    count.inARow.filter(([each]) => cleared !== undefined && each !== cleared);

  switch (event.type) {
    case 'AttemptFailed': {
      const from = source ?? 'anyone';
      return {
        ...count,
        inARow: [...without(from), [from, inARow(count, from) + 1]],
        times: [...count.times.filter((each) => at < each + DAY), at].slice(-MAX_COUNTED),
      };
    }
    case 'LockImposed': {
      const running = count.locks.filter(({ until }) => at < until);
      const locks = [...running, { source, until: timeOf(event.data.until) }];
      return source === undefined
        ? { inARow: [], times: [], locks }
        : { ...count, inARow: without(source), locks };
    }
    case 'FailuresCleared':
      return { ...count, inARow: without(source) };
  }
}
