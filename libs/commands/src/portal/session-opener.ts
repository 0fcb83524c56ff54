import { Injectable } from '@nestjs/common';
import {
  accounts,
  openPortal,
  pendingSteps,
  WRONG_CREDENTIALS,
  type OpenAccount,
  type Step,
  type VaultId,
} from '@passledger/domain';
import {
  asOwner,
  incidental,
  Ledger,
  Refused,
  type Context,
  type Loaded,
} from '@passledger/ledger';
import { markBrowser, type Marked } from '../credentials/sources';
import type { StoredSession } from './session-store';
import { Sessions } from './sessions';

export interface SignedIn extends Marked {
  readonly token: string;
  readonly pending: readonly Step[];
  /** For a browser: the token opens nothing, but can be given to `FinishSignIn`. */
  readonly awaitsFactor?: true;
}

export type Entrant = Pick<StoredSession, 'byCookie' | 'agent' | 'systemsRefusing'> & {
  readonly passwordId: VaultId;
  readonly factorProven: boolean;
};

/** Opens the portal to someone whose secrets have been judged right. */
@Injectable()
export class SessionOpener {
  constructor(
    private readonly ledger: Ledger,
    private readonly sessions: Sessions,
  ) {}

  async admit(
    context: Context,
    from: Loaded<OpenAccount>,
    { passwordId, ...entrant }: Entrant,
  ): Promise<SignedIn> {
    const { accountName } = from.state;
    const { state: account, now } = await this.ledger.run(
      accounts,
      accountName,
      incidental(asOwner(context, accountName)),
      {
        from,
        decide: (state, at) =>
          openPortal(state, { passwordId, factorProven: entrant.factorProven }, at),
        reply: (loaded) => loaded as Loaded<OpenAccount>,
      },
    );
    const pending = pendingSteps(account, await this.ledger.policies.history(), now);
    const token = await this.sessions.open({
      ...entrant,
      accountName,
      epoch: account.sessionEpoch,
      restricted: pending.length > 0,
      address: context.address,
    });
    return { token, pending, ...markBrowser(this.ledger.keyring, context, account) };
  }
}

/** One answer for every refusal that a stranger could meet. The true one is noted. */
export function tellingNothing(context: Context, signingIn: Promise<SignedIn>): Promise<SignedIn> {
  return signingIn.catch((error: unknown) => {
    if (!(error instanceof Refused) || !['locked', 'suspended'].includes(error.refusal.code))
      throw error;
    context.noted.result = error.refusal.code;
    throw new Refused(WRONG_CREDENTIALS.refusal);
  });
}
