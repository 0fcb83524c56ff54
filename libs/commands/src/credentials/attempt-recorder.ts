import { Injectable } from '@nestjs/common';
import {
  accounts,
  inForce,
  judgeAccountAttempt,
  record,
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
} from '@passledger/domain';
import { asOwner, incidental, Ledger, type Context, type Loaded } from '@passledger/ledger';
import { StoreUnavailableError } from '@passledger/storage';
import { PasswordSprayDetector } from './password-spray-detector';
import { accountIn, sourceOf } from './sources';

type Guessable = Account | Group;

/** What a guess was found to be, against the stream as it stood a moment ago. */
export type Finding = Omit<AccountAttempt, 'source' | 'mustRecord'>;

export interface Target<State, Event extends Fact> {
  readonly aggregate: Aggregate<State, Event>;
  readonly name: string;
  readonly judge: (
    state: State,
    attempt: AccountAttempt,
    policy: PolicyVersion,
    now: Instant,
  ) => Decision<Event>;
}

/** The stream and the policy as they stood when a guess was judged right. */
export interface Judged<State> {
  readonly loaded: Loaded<State>;
  readonly history: PolicyHistory;
}

export const accountNamed = (name: string): Target<Account, AccountEvent> => ({
  aggregate: accounts,
  name,
  judge: judgeAccountAttempt,
});

/** Has each guess judged and counted in its stream's turn, whatever kind of secret it is at. */
@Injectable()
export class AttemptRecorder {
  /** Streams whose last failure could not be stored. Without this, a full disk would lift the lock. */
  private readonly uncounted = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly spread: PasswordSprayDetector,
  ) {}

  /** Throws `Refused` unless the guess is right, and its source is not locked out. */
  async judge<State extends Guessable, Event extends Fact>(
    context: Context,
    { aggregate, name, judge }: Target<State, Event>,
    from: Loaded<State>,
    finding: Finding,
  ): Promise<Judged<Extract<State, { status: 'open' }>>> {
    const { stream } = from;
    const account = accountIn(from.state);
    if (account) context.noted.accountName = name;
    const source = sourceOf(this.ledger.keyring, context, account);
    let history: PolicyHistory = [];

    const isOwner = finding.outcome === 'right' && context.actor.kind === 'anonymous';
    let onlyClearsFailures = false;
    const run = (storeIsFull: boolean): Promise<Loaded<Extract<State, { status: 'open' }>>> =>
      this.ledger.run(aggregate, name, incidental(isOwner ? asOwner(context, name) : context), {
        from,
        beside: async () => (history = await this.ledger.policies.history()),
        decide: (current, now) => {
          const mustRecord = this.uncounted.has(stream);
          const attempt = { source, mustRecord, ...finding };
          const decision = judge(current, attempt, inForce(history), now);
          const isRightPassword = finding.secret === 'password' && !decision.refusal;
          onlyClearsFailures = isRightPassword && !mustRecord && decision.events.length > 0;
          if (onlyClearsFailures) return storeIsFull ? record() : decision;
          // Marked within the stream's turn, so that the very next guess sees it if the append fails.
          if (decision.events.length > 0) this.uncounted.add(stream);
          if (decision.refusal?.code === 'locked') context.noted.result = 'locked';
          return decision;
        },
        appended: () => this.uncounted.delete(stream),
        reply: (after) => after as Loaded<Extract<State, { status: 'open' }>>,
      });
    const judging = run(false).catch((error: unknown) => {
      // A right password holds even if its source's earlier failures have to stay on record.
      if (onlyClearsFailures && error instanceof StoreUnavailableError) return run(true);
      throw error;
    });
    try {
      return { loaded: await judging, history };
    } finally {
      if (finding.outcome === 'wrong' && history.length > 0) {
        await this.spread.count(source, stream, inForce(history));
      }
    }
  }
}
