import { Injectable } from '@nestjs/common';
import { Hasher } from '@passledger/crypto';
import {
  accounts,
  groups,
  isLocked,
  judgeAccountAttempt,
  judgeGroupAttempt,
  livePassword,
  LOCKED,
  WRONG_CREDENTIALS,
  type Account,
  type Aggregate,
  type Attempt,
  type Decision,
  type Fact,
  type Group,
  type Guesses,
  type Instant,
  type OpenAccount,
  type OpenGroup,
  type PolicyVersion,
  type Secret,
  type VaultId,
} from '@passledger/domain';
import {
  asOwner,
  incidental,
  Ledger,
  Refused,
  rereading,
  type Context,
  type Loaded,
} from '@passledger/ledger';
import { secretOfAnswers, type Answer } from './answers';

/** A secret that was judged right, and the stream as it stood at that moment. */
export interface Proven<State> {
  readonly loaded: Loaded<State>;
  readonly secretId: VaultId;
  readonly hash: string;
}

type Guessable =
  { status: 'open'; guesses: Guesses } | { status: Exclude<(Account | Group)['status'], 'open'> };

interface Target<State, Event extends Fact> {
  readonly aggregate: Aggregate<State, Event>;
  readonly name: string;
  readonly secret: Secret;
  readonly stored: (loaded: Loaded<State>) => Promise<{ id: VaultId; hash: string } | undefined>;
  readonly judge: (
    state: State,
    attempt: Attempt & { secretId: VaultId | undefined },
    policy: PolicyVersion,
    now: Instant,
  ) => Decision<Event>;
}

/**
 * Every test of a secret passes through here, so that all share one count of failures. An unknown
 * name, a lock and a wrong secret cost the same hashing. Each method throws `Refused` unless the
 * secret is right.
 */
@Injectable()
export class Guard {
  /** Streams whose last failure could not be stored. Without this, a full disk would lift the lock. */
  private readonly uncounted = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
  ) {}

  password(context: Context, name: string, typed: string): Promise<Proven<OpenAccount>> {
    return this.test(context, typed, {
      aggregate: accounts,
      name,
      secret: 'password',
      judge: judgeAccountAttempt,
      stored: async ({ state, stream }) => {
        const password = livePassword(state);
        return password && { id: password.id, hash: await this.hashOf(stream, password.hashId) };
      },
    });
  }

  answers(context: Context, name: string, given: readonly Answer[]): Promise<Proven<OpenAccount>> {
    return this.test(context, secretOfAnswers(given), {
      aggregate: accounts,
      name,
      secret: 'security-answers',
      judge: judgeAccountAttempt,
      stored: async ({ state, stream }) => {
        if (state.status !== 'open' || !state.questionsId) return undefined;
        const entry = await this.ledger.secrets.read('questions', stream, state.questionsId);
        return { id: state.questionsId, hash: entry.answersHash };
      },
    });
  }

  groupPassword(context: Context, name: string, typed: string): Promise<Proven<OpenGroup>> {
    return this.test(context, typed, {
      aggregate: groups,
      name,
      secret: 'password',
      judge: judgeGroupAttempt,
      stored: async ({ state, stream }) => {
        const id = state.status === 'open' ? state.password?.hashId : undefined;
        return id === undefined ? undefined : { id, hash: await this.hashOf(stream, id) };
      },
    });
  }

  private async hashOf(stream: string, id: VaultId): Promise<string> {
    return (await this.ledger.secrets.read('hash', stream, id)).hash;
  }

  private async test<State extends Guessable, Event extends Fact>(
    context: Context,
    typed: string,
    { aggregate, name, secret, stored, judge }: Target<State, Event>,
  ): Promise<Proven<Extract<State, { status: 'open' }>>> {
    const { from, known } = await rereading(async () => {
      const from = await this.ledger.load(aggregate, name);
      return { from, known: await stored(from) };
    });
    const right = await this.hasher.verify(known?.hash, typed);
    const state: Guessable = from.state;
    if (state.status === 'open' && isLocked(state.guesses, from.now))
      throw new Refused(LOCKED.refusal);

    const { stream } = from;
    const policy = await this.ledger.policies.inForce();
    const caller = right && context.actor.kind === 'anonymous' ? asOwner(context, name) : context;
    const loaded = await this.ledger.run(aggregate, name, incidental(caller), {
      from,
      decide: (current, now) => {
        const mustRecord = this.uncounted.has(stream);
        const decision = judge(
          current,
          { secret, secretId: known?.id, right, mustRecord },
          policy,
          now,
        );
        // Marked within the stream's turn, so that the very next guess sees it if the append fails.
        if (decision.events.length > 0) this.uncounted.add(stream);
        return decision;
      },
      appended: () => this.uncounted.delete(stream),
      reply: (after) => after as Loaded<Extract<State, { status: 'open' }>>,
    });
    if (!known) throw new Refused(WRONG_CREDENTIALS.refusal);
    return { loaded, secretId: known.id, hash: known.hash };
  }
}

export function isWrongSecret(error: unknown): error is Refused {
  return error instanceof Refused && ['invalid-credentials', 'locked'].includes(error.refusal.code);
}

/** Gives a wrong secret and a lock one and the same answer. */
export async function refusingAs<T>(refusal: Refused['refusal'], test: Promise<T>): Promise<T> {
  try {
    return await test;
  } catch (error) {
    throw isWrongSecret(error) ? new Refused(refusal) : error;
  }
}
