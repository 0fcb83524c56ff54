import { Injectable } from '@nestjs/common';
import {
  accounts,
  streamOf,
  WRONG_CREDENTIALS,
  type OpenAccount,
  type VaultId,
} from '@passledger/domain';
import { Ledger, Refused, type Context, type Loaded } from '@passledger/ledger';
import { accountTarget, AttemptRecorder, type ComparedGuess } from './attempt-recorder';
import { stepOf, wasAccepted, withStepSpent } from './authenticator';
import { Passkeys, type Passkey } from './passkeys';
import { digestOfCode, plainCode } from './recovery-codes';

/** A code from the app or a recovery code, or a passkey's answer to a challenge of ours. */
export interface FactorProof {
  readonly code?: string;
  readonly assertion?: object;
}

interface Match extends ComparedGuess {
  /** Marks the code or counter as used. False if another request, on any instance, came first. */
  readonly spend?: () => Promise<boolean>;
}

const WRONG: Match = { outcome: 'wrong', secretId: undefined };

/** A true code that has been used is no guess, so it is refused without being counted. */
const SPENT: Match = { outcome: 'not-a-guess', secretId: undefined };

export function isOffered({ code, assertion }: FactorProof): boolean {
  return code !== undefined || assertion !== undefined;
}

/** Every test of a second factor passes through here, and only after a right password. */
@Injectable()
export class SecondFactors {
  constructor(
    private readonly ledger: Ledger,
    private readonly recorder: AttemptRecorder,
    private readonly passkeys: Passkeys,
  ) {}

  /** Throws `Refused` unless it is right and unspent. `challenge` has been spent by the caller. */
  async prove(
    context: Context,
    from: Loaded<OpenAccount>,
    { code, assertion }: FactorProof,
    challenge?: string,
  ): Promise<void> {
    const target = accountTarget(from.state.accountName, from);
    const { comparison } = await this.recorder.attempt(context, target, {
      secret: 'second-factor',
      compare: () =>
        assertion && challenge
          ? this.matchPasskey(from, assertion, challenge)
          : this.matchCode(from, plainCode(code ?? '')),
    });
    const { spend } = comparison;
    if (spend && !(await spend())) throw new Refused(WRONG_CREDENTIALS.refusal);
  }

  async passkeysOf(account: OpenAccount): Promise<(Passkey & { id: VaultId })[]> {
    const stream = streamOf(accounts, account.accountName);
    const found = [];
    for (const { id } of account.factors.held) {
      const passkey = await this.ledger.secrets.find('passkey', stream, id);
      if (passkey) found.push({ ...passkey, id });
    }
    return found;
  }

  private async matchCode({ state, stream }: Loaded<OpenAccount>, code: string): Promise<Match> {
    const { secrets, keyring, clock } = this.ledger;
    const { held, codes } = state.factors;
    const id = held.find(({ kind }) => kind === 'authenticator')?.id;
    const app = id === undefined ? undefined : await secrets.find('authenticator', stream, id);
    // This comes first. A used code costs nothing to send, so it could otherwise be sent at every
    // step until the app happened to show the same digits again.
    if (app && wasAccepted(app, code)) return SPENT;
    // Use the real clock, as the app does. The stream's `now` stays ahead after a clock has run fast.
    const step = app && stepOf(app.secret, code, clock.now());
    if (id && app && step !== undefined) {
      if (!withStepSpent(app, step)) return SPENT;
      const spend = (): Promise<boolean> =>
        secrets.revise('authenticator', stream, id, (entry) => withStepSpent(entry, step));
      return { outcome: 'right', secretId: id, spend };
    }

    const list = codes && (await secrets.find('recovery-codes', stream, codes.id));
    const codeIndex = list?.digests.indexOf(digestOfCode(keyring, code)) ?? -1;
    if (!codes || codeIndex < 0) return WRONG;
    return codes.unused.includes(codeIndex)
      ? { outcome: 'right', secretId: codes.id, codeIndex }
      : SPENT;
  }

  private async matchPasskey(
    { state, stream }: Loaded<OpenAccount>,
    assertion: object,
    challenge: string,
  ): Promise<Match> {
    const { id: credentialId } = assertion as { id?: unknown };
    const passkey = (await this.passkeysOf(state)).find(
      (each) => each.credentialId === credentialId,
    );
    const counter = passkey && (await this.passkeys.counterAfter(assertion, challenge, passkey));
    if (!passkey || counter === undefined) return WRONG;
    // A synced passkey always reports a counter of zero, so it has nothing to spend.
    const spend = (): Promise<boolean> =>
      this.ledger.secrets.revise('passkey', stream, passkey.id, (entry) =>
        counter > entry.counter ? { ...entry, counter } : undefined,
      );
    return { outcome: 'right', secretId: passkey.id, spend: counter > 0 ? spend : undefined };
  }
}
