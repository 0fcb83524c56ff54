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
  type Decision,
  type Fact,
  type Instant,
  type OpenAccount,
  type OpenGroup,
  type VaultId,
} from '@passledger/domain';
import { Ledger, Refused, retryIfStale, type Context, type Loaded } from '@passledger/ledger';
import { secretOfAnswers, type Answer } from './answers';
import { accountTarget, AttemptRecorder, type Accepted } from './attempt-recorder';
import { shareOf } from './sources';

/** A password that was accepted, with what its check has read, so that callers need not read it. */
export interface Proven<State> extends Accepted<State> {
  readonly secretId: VaultId;
  readonly hash: string;
}

interface PasswordCheck {
  /** All that was typed, if its ending was cut off as a second-factor code. */
  readonly typedWithCode?: string;
  /** A system to read after the hashing, in the same round trip as the account and the policy. */
  readonly systemName?: string;
}

interface AnswersCheck {
  readonly answers: readonly Answer[];
  /** The recovery link that they came through, if any. */
  readonly linkId?: VaultId;
  /** What the command would decide if the answers were right. */
  readonly decide: (account: Account, now: Instant) => Decision<Fact>;
  /** The refusal for wrong answers and for a lock alike. */
  readonly ifWrong: Refused['refusal'];
}

/**
 * Checks every hashed secret in the same steps: load the hash, compare, record the attempt, answer.
 * Where there is no hash, the hasher works on a decoy, so an unknown name, a lock and a wrong secret
 * cost the same. Each check throws `Refused` unless the secret is right.
 */
@Injectable()
export class SecretChecker {
  constructor(
    private readonly ledger: Ledger,
    private readonly hasher: Hasher,
    private readonly recorder: AttemptRecorder,
  ) {}

  async password(
    context: Context,
    name: string,
    typed: string,
    { typedWithCode, systemName }: PasswordCheck = {},
  ): Promise<Proven<OpenAccount>> {
    const { from, secretId, hash } = await retryIfStale(() => this.loadPassword(name));

    const share = shareOf(context, name);
    const target = { ...accountTarget(name, from), systemName };
    const accepted = await this.recorder.attempt(context, target, {
      secret: 'password',
      compare: async () => {
        const outcome = await this.compare(hash, typed, share);
        context.noted.password = 'tested';
        return { outcome, secretId };
      },
      // The previous password is refused but not counted, and so is a password that merely ends
      // like a code. Every comparison is made, so that the time does not tell which one matched.
      isNotAGuess: async () => {
        const matches = [await this.isPreviousPassword(from, typed, share)];
        if (typedWithCode !== undefined) {
          matches.push(await this.alsoMatches(hash, typedWithCode, share));
          matches.push(await this.isPreviousPassword(from, typedWithCode, share));
        }
        return matches.includes(true);
      },
    });

    const result = proven(accepted, secretId, hash);
    context.noted.password = 'right';
    return result;
  }

  async answers(
    context: Context,
    name: string,
    { answers, linkId, decide, ifWrong }: AnswersCheck,
  ): Promise<void> {
    const { from, secretId, hash } = await retryIfStale(async () => {
      const from = await this.ledger.load(accounts, name);
      // A command that fails anyway must not be a way to tell right answers from wrong ones.
      const { refusal } = decide(from.state, from.now);
      if (refusal) throw new Refused(refusal);
      const id = from.state.status === 'open' ? from.state.questionsId : null;
      if (!id) return { from };
      const { answersHash } = await this.ledger.secrets.read('questions', from.stream, id);
      return { from, secretId: id, hash: answersHash };
    });

    const attempt = this.recorder.attempt(context, accountTarget(name, from), {
      secret: 'security-answers',
      compare: async () => {
        const outcome = await this.compare(hash, secretOfAnswers(answers), shareOf(context, name));
        return { outcome, secretId, linkId };
      },
    });
    await refusingAs(ifWrong, attempt);
  }

  async groupPassword(context: Context, name: string, typed: string): Promise<Proven<OpenGroup>> {
    const { from, secretId, hash } = await retryIfStale(async () => {
      const from = await this.ledger.load(groups, name);
      const secretId = from.state.status === 'open' ? from.state.password?.hashId : undefined;
      return { from, secretId, hash: await this.hashOf(from, secretId) };
    });

    const target = { aggregate: groups, name, from, decide: judgeGroupAttempt };
    const accepted = await this.recorder.attempt(context, target, {
      secret: 'password',
      compare: async () => {
        const outcome = await this.compare(hash, typed, shareOf(context, from.stream));
        return { outcome, secretId };
      },
    });
    return proven(accepted, secretId, hash);
  }

  /** Spends the second hash that a wrong password costs, for a right one that must look wrong. */
  async feignWrong(context: Context, from: Loaded<OpenAccount>, typed: string): Promise<void> {
    await this.isPreviousPassword(from, typed, shareOf(context, from.state.accountName));
  }

  /** To save a round trip, the hash that the account had last time is read along with the account. */
  private async loadPassword(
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

  private async compare(
    hash: string | undefined,
    typed: string,
    share: Share,
  ): Promise<'right' | 'wrong'> {
    return (await this.hasher.verify(hash, typed, share)) ? 'right' : 'wrong';
  }

  private async isPreviousPassword(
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

/** No guess matches a decoy, so an accepted password always has a hash. */
function proven<State>(
  { loaded, history, system }: Accepted<State>,
  secretId?: VaultId,
  hash?: string,
): Proven<State> {
  if (secretId === undefined || hash === undefined) throw new Refused(WRONG_CREDENTIALS.refusal);
  return { loaded, history, system, secretId, hash };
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
