import { Injectable } from '@nestjs/common';
import {
  accounts,
  streamOf,
  WRONG_CREDENTIALS,
  type OpenAccount,
  type VaultId,
} from '@passledger/domain';
import { Ledger, Refused, type Context, type Loaded } from '@passledger/ledger';
import { Arrivals } from './arrivals';
import { stepOf } from './authenticator';
import { Passkeys, type Passkey } from './passkeys';
import { digestOfCode, plainCode } from './recovery-codes';
import { accountNamed, Referee } from './referee';

/** A code from the app or a recovery code, or a passkey's answer to a challenge of ours. */
export interface FactorProof {
  readonly code?: string;
  readonly assertion?: object;
}

interface Match {
  readonly secretId: VaultId;
  readonly codeIndex?: number;
  /** Makes sure that it works once. False if another request, on any instance, came first. */
  readonly spend?: () => Promise<boolean>;
}

export function isOffered({ code, assertion }: FactorProof): boolean {
  return code !== undefined || assertion !== undefined;
}

/** Every test of a second factor passes through here, and only after a right password. */
@Injectable()
export class SecondFactors {
  constructor(
    private readonly ledger: Ledger,
    private readonly arrivals: Arrivals,
    private readonly referee: Referee,
    private readonly passkeys: Passkeys,
  ) {}

  /** Throws `Refused` unless it is right and unspent. `challenge` has been spent by the caller. */
  async prove(
    context: Context,
    from: Loaded<OpenAccount>,
    { code, assertion }: FactorProof,
    challenge?: string,
  ): Promise<void> {
    const secret = 'second-factor';
    const spend = await this.arrivals.inOrder(context, from, {
      secret,
      test: () =>
        assertion && challenge
          ? this.matchPasskey(from, assertion, challenge)
          : this.matchCode(from, plainCode(code ?? '')),
      judge: async (match) => {
        await this.referee.judge(context, accountNamed(from.state.accountName), from, {
          secret,
          secretId: match?.secretId,
          codeIndex: match?.codeIndex,
          outcome: match ? 'right' : 'wrong',
        });
        return match?.spend;
      },
    });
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

  private async matchCode(
    { state, stream, now }: Loaded<OpenAccount>,
    code: string,
  ): Promise<Match | undefined> {
    const { secrets, keyring } = this.ledger;
    const { held, codes } = state.factors;
    const id = held.find(({ kind }) => kind === 'authenticator')?.id;
    const app = id === undefined ? undefined : await secrets.find('authenticator', stream, id);
    const step = app && stepOf(app.secret, code, now);
    if (id && app && step !== undefined && step > app.lastStep) {
      const spend = (): Promise<boolean> =>
        secrets.revise('authenticator', stream, id, (entry) =>
          step > entry.lastStep ? { ...entry, lastStep: step } : undefined,
        );
      return { secretId: id, spend };
    }

    const list = codes && (await secrets.find('recovery-codes', stream, codes.id));
    const codeIndex = list?.digests.indexOf(digestOfCode(keyring, code)) ?? -1;
    return codes?.unused.includes(codeIndex) ? { secretId: codes.id, codeIndex } : undefined;
  }

  private async matchPasskey(
    { state, stream }: Loaded<OpenAccount>,
    assertion: object,
    challenge: string,
  ): Promise<Match | undefined> {
    const { id: credentialId } = assertion as { id?: unknown };
    const passkey = (await this.passkeysOf(state)).find(
      (each) => each.credentialId === credentialId,
    );
    const counter = passkey && (await this.passkeys.counterAfter(assertion, challenge, passkey));
    if (!passkey || counter === undefined) return undefined;
    // A synced passkey counts nothing.
    const spend = (): Promise<boolean> =>
      this.ledger.secrets.revise('passkey', stream, passkey.id, (entry) =>
        counter > entry.counter ? { ...entry, counter } : undefined,
      );
    return { secretId: passkey.id, spend: counter > 0 ? spend : undefined };
  }
}
