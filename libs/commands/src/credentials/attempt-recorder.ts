import { Injectable } from '@nestjs/common';
import { HashingBusyError } from '@passledger/crypto';
import {
  accounts,
  inForce,
  judgeAccountAttempt,
  record,
  systems,
  type Account,
  type AccountAttempt,
  type AccountEvent,
  type Aggregate,
  type Decision,
  type Fact,
  type Group,
  type Instant,
  type PolicyHistory,
  type PolicyVersion,
  type Secret,
  type System,
} from '@passledger/domain';
import {
  asOwnerIfAnonymous,
  incidental,
  KeyedMutex,
  Ledger,
  Refused,
  type Context,
  type Loaded,
} from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { PasswordSprayDetector } from './password-spray-detector';
import { accountIn, sourceOf } from './sources';

/** How many guesses of one source may wait at one secret. The hashing queue refuses sooner. */
const MAX_WAITING = 256;

type Open<State> = Extract<State, { status: 'open' }>;

/** The account or group whose secret is being guessed. */
interface Target<State, Event extends Fact> {
  readonly aggregate: Aggregate<State, Event>;
  readonly name: string;
  /** The stream as it stood when the secret was read. */
  readonly from: Loaded<State>;
  /** The system that the secret is to open, if the caller named one. */
  readonly systemName?: string;
  readonly decide: (
    state: State,
    attempt: AccountAttempt,
    policy: PolicyVersion,
    now: Instant,
  ) => Decision<Event>;
}

export function accountTarget(name: string, from: Loaded<Account>): Target<Account, AccountEvent> {
  return { aggregate: accounts, name, from, decide: judgeAccountAttempt };
}

/** What was found by comparing a guess with the stored secret. Locks are not yet considered. */
export type ComparedGuess = Omit<AccountAttempt, 'secret' | 'source' | 'mustRecord'>;

interface Guess<Result> {
  readonly secret: Secret;
  readonly compare: () => Promise<Result>;
  /** Further hashing, to tell whether a mismatch is an honest mistake that is not to be counted. */
  readonly isNotAGuess?: () => Promise<boolean>;
}

/** The stream and the policy as they stood when a secret was accepted, after the hashing. */
export interface Accepted<State> {
  readonly loaded: Loaded<State>;
  readonly history: PolicyHistory;
  /** The system that the target named, as it stood then. */
  readonly system?: System;
}

/** Orders, counts and locks out the guesses at every kind of secret. */
@Injectable()
export class AttemptRecorder {
  private readonly arrivalOrder = new KeyedMutex();
  /** Streams whose last failure could not be stored. Without this, a full disk would lift the lock. */
  private readonly uncounted = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly sprayDetector: PasswordSprayDetector,
  ) {}

  /**
   * Throws `Refused` unless the guess is right and its source is not locked out.
   *
   * Guesses are compared in parallel, but each source's are recorded in the order of their arrival.
   * A right guess is quicker, and would otherwise overtake the failures that are about to lock it out.
   */
  async attempt<State extends Account | Group, Event extends Fact, Result extends ComparedGuess>(
    context: Context,
    target: Target<State, Event>,
    { secret, compare, isNotAGuess }: Guess<Result>,
  ): Promise<Accepted<Open<State>> & { comparison: Result }> {
    const { stream, state } = target.from;
    const account = accountIn(state);
    const source = sourceOf(this.ledger.keyring, context, account);
    const queue = `${stream} ${secret} ${source}`;
    if (this.arrivalOrder.sizeOf(queue) >= MAX_WAITING) throw new HashingBusyError(3);

    const comparing = compare();
    const recording = this.arrivalOrder.take(queue, async () => {
      const comparison = await comparing;
      const isExcused = comparison.outcome === 'wrong' && (await isNotAGuess?.());
      const outcome: ComparedGuess['outcome'] = isExcused ? 'not-a-guess' : comparison.outcome;
      if (account) context.noted.accountName = target.name;
      try {
        const attempt = { ...comparison, outcome, secret, source };
        return { ...(await this.record(context, target, attempt)), comparison };
      } catch (error) {
        // A decoy: a right guess that meets a lock must take as long as a wrong one, and must hold
        // up the guesses behind it for as long.
        if (outcome === 'right') await isNotAGuess?.();
        throw error;
      }
    });
    // Both are awaited, so that a guess that could not be compared fails without waiting its turn.
    const [accepted] = await Promise.all([recording, comparing]);
    return accepted;
  }

  /** Reads the stream again, so that a lock or a reset made during the hashing takes effect. */
  private async record<State extends Account | Group, Event extends Fact>(
    context: Context,
    { aggregate, name, from, systemName, decide }: Target<State, Event>,
    attempt: Omit<AccountAttempt, 'mustRecord'>,
  ): Promise<Accepted<Open<State>>> {
    const { stream } = from;
    const { policies, recent } = this.ledger;
    const caller = attempt.outcome === 'right' ? asOwnerIfAnonymous(context, name) : context;

    let onlyClearsFailures = false;
    const run = (storeIsFull: boolean): Promise<Accepted<Open<State>>> =>
      this.ledger.run(aggregate, name, incidental(caller), {
        from,
        loadRelated: () =>
          Promise.all([
            policies.history(),
            systemName === undefined ? undefined : recent.load(systems, systemName),
          ]),
        decide: (current, now, [history]) => {
          const mustRecord = this.uncounted.has(stream);
          const decision = decide(current, { ...attempt, mustRecord }, inForce(history), now);
          const isRightPassword = attempt.secret === 'password' && !decision.refusal;
          onlyClearsFailures = isRightPassword && !mustRecord && decision.events.length > 0;
          if (onlyClearsFailures) return storeIsFull ? record() : decision;
          // Marked before the append, so that the very next guess sees the mark if the append fails.
          if (decision.events.length > 0) this.uncounted.add(stream);
          if (decision.refusal?.code === 'locked') context.noted.result = 'locked';
          return decision;
        },
        appended: () => this.uncounted.delete(stream),
        reply: (after, _events, [history, system]) => ({
          loaded: after as Loaded<Open<State>>,
          history,
          system: system?.state,
        }),
      });

    try {
      return await run(false).catch((error: unknown) => {
        // A right password is accepted even if the store is too full to clear its earlier failures.
        if (onlyClearsFailures && error instanceof StoreUnavailableError) return run(true);
        throw error;
      });
    } catch (error) {
      // Under a lock every guess counts, or the detector's work would give the right one away.
      const isLocked = error instanceof Refused && error.refusal.code === 'locked';
      if (isLocked || attempt.outcome === 'wrong')
        await this.sprayDetector.count(attempt.source, stream);
      throw error;
    }
  }
}
