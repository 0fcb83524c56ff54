import { Injectable } from '@nestjs/common';
import { Hasher, HashingBusyError, type Share } from '@passledger/crypto';
import {
  accounts,
  groups,
  judgeGroupAttempt,
  justReplaced,
  livePassword,
  streamOf,
  WRONG_CREDENTIALS,
  type Account,
  type Fact,
  type Group,
  type OpenAccount,
  type OpenGroup,
  type VaultId,
} from '@passledger/domain';
import { Ledger, Refused, rereading, type Context, type Loaded } from '@passledger/ledger';
import { secretOfAnswers, type Answer } from './answers';
import { Arrivals } from './arrivals';
import {
  accountNamed,
  AttemptRecorder,
  type Finding,
  type Judged,
  type Target,
} from './attempt-recorder';
import { shareOf } from './sources';

/** A secret that was judged right. */
export interface Proven<State> extends Judged<State> {
  readonly secretId: VaultId;
  readonly hash: string;
}

/**
 * Every test of a hashed secret passes through here. An unknown name, a lock and a wrong secret
 * cost the same hashing. Each method throws `Refused` unless the secret is right.
 */
@Injectable()
export class SecretChecker {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly arrivals: Arrivals,
    private readonly referee: AttemptRecorder,
  ) {}

  async password(
    context: Context,
    name: string,
    typed: string,
    uncut?: string,
  ): Promise<Proven<OpenAccount>> {
    const [proof] = await this.passwordBeside(context, name, typed, () => Promise.resolve(), uncut);
    return proof;
  }

  /**
   * `read` begins after the hashing, side by side with reading the account again. `uncut` is `typed`
   * with the ending that was taken for a code. If that is the password, it is refused but not counted.
   */
  async passwordBeside<T>(
    context: Context,
    name: string,
    typed: string,
    read: () => Promise<T>,
    uncut?: string,
  ): Promise<[Proven<OpenAccount>, T]> {
    const { from, secretId, hash } = await rereading(() => this.passwordOf(name));
    const share = shareOf(context, name);
    const isNoGuess = async (): Promise<boolean> => {
      // Every comparison is made, so that the time taken does not tell which one matched.
      const found = [await this.isReplaced(from, typed, share)];
      if (uncut !== undefined)
        found.push(
          await this.alsoMatches(hash, uncut, share),
          await this.isReplaced(from, uncut, share),
        );
      return found.includes(true);
    };
    const secret = 'password';
    const [judged, other] = await this.arrivals.inOrder(context, from, {
      secret,
      test: () => this.hasher.verify(hash, typed, share),
      judge: async (right) => {
        context.noted.password = 'tested';
        const outcome = right ? 'right' : (await isNoGuess()) ? 'replaced' : 'wrong';
        const finding = { secret, secretId, outcome } as const;
        const judging = this.referee.judge(context, accountNamed(name), from, finding);
        const ending = judging.catch(async (error: unknown) => {
          // A right password that meets a lock must take as long as a wrong one, and so must its turn.
          if (right) await isNoGuess();
          throw error;
        });
        return Promise.all([ending, read()]);
      },
    });
    const proof = proven(judged, secretId, hash);
    context.noted.password = 'right';
    return [proof, other];
  }

  /** The second hash that a wrong password costs, for a right one that must look wrong. */
  async feignWrong(context: Context, from: Loaded<OpenAccount>, typed: string): Promise<void> {
    await this.isReplaced(from, typed, shareOf(context, from.state.accountName));
  }

  /** `linkId` is the recovery link that they came through, if any. */
  async answers(
    context: Context,
    name: string,
    given: readonly Answer[],
    linkId?: VaultId,
  ): Promise<void> {
    const { from, secretId, hash } = await rereading(async () => {
      const from = await this.ledger.load(accounts, name);
      const secretId = (from.state.status === 'open' && from.state.questionsId) || undefined;
      const entry =
        secretId === undefined
          ? undefined
          : await this.ledger.secrets.read('questions', from.stream, secretId);
      return { from, secretId, hash: entry?.answersHash };
    });
    const guess = { secret: 'security-answers', secretId, linkId } as const;
    await this.byOneHash(context, accountNamed(name), from, guess, () =>
      this.hasher.verify(hash, secretOfAnswers(given), shareOf(context, name)),
    );
  }

  async groupPassword(context: Context, name: string, typed: string): Promise<Proven<OpenGroup>> {
    const { from, secretId, hash } = await rereading(async () => {
      const from = await this.ledger.load(groups, name);
      const secretId = from.state.status === 'open' ? from.state.password?.hashId : undefined;
      return { from, secretId, hash: await this.hashOf(from, secretId) };
    });
    const target = { aggregate: groups, name, judge: judgeGroupAttempt };
    const judged = await this.byOneHash(
      context,
      target,
      from,
      { secret: 'password', secretId },
      () => this.hasher.verify(hash, typed, shareOf(context, from.stream)),
    );
    return proven(judged, secretId, hash);
  }

  /** For a secret that has no replaced one to try as well. */
  private byOneHash<State extends Account | Group, Event extends Fact>(
    context: Context,
    target: Target<State, Event>,
    from: Loaded<State>,
    guess: Omit<Finding, 'outcome'>,
    test: () => Promise<boolean>,
  ): Promise<Judged<Extract<State, { status: 'open' }>>> {
    return this.arrivals.inOrder(context, from, {
      secret: guess.secret,
      test,
      judge: (right) =>
        this.referee.judge(context, target, from, { outcome: right ? 'right' : 'wrong', ...guess }),
    });
  }

  /** The hash that the account had last time is read beside it, and used if it still has it. */
  private async passwordOf(
    name: string,
  ): Promise<{ from: Loaded<Account>; secretId?: VaultId; hash?: string }> {
    const { recent, secrets } = this.ledger;
    const likely = livePassword(recent.lastSeen(accounts, name))?.hashId;
    const [from, early] = await Promise.all([
      recent.load(accounts, name),
      likely === undefined ? undefined : secrets.find('hash', streamOf(accounts, name), likely),
    ]);
    const { id: secretId, hashId } = livePassword(from.state) ?? {};
    const hash = early && hashId === likely ? early.hash : await this.hashOf(from, hashId);
    return { from, secretId, hash };
  }

  private async hashOf(
    { stream }: Loaded<unknown>,
    id: VaultId | undefined,
  ): Promise<string | undefined> {
    return id && (await this.ledger.secrets.read('hash', stream, id)).hash;
  }

  private async isReplaced(
    { state, stream }: Loaded<Account>,
    typed: string,
    share: Share,
  ): Promise<boolean> {
    const id = state.status === 'open' ? justReplaced(state) : undefined;
    const entry = id === undefined ? undefined : await this.ledger.secrets.find('hash', stream, id);
    return this.alsoMatches(entry?.hash, typed, share);
  }

  private alsoMatches(hash: string | undefined, typed: string, share: Share): Promise<boolean> {
    return this.hasher.verify(hash, typed, share).catch((error: unknown) => {
      // The guess has been found wrong by now. To answer "busy" would leave it uncounted.
      if (error instanceof HashingBusyError) return false;
      throw error;
    });
  }
}

function proven<State>(judged: Judged<State>, secretId?: VaultId, hash?: string): Proven<State> {
  if (secretId === undefined || hash === undefined) throw new Refused(WRONG_CREDENTIALS.refusal);
  return { secretId, hash, ...judged };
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
