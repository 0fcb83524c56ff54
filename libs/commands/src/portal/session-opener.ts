import { Injectable } from '@nestjs/common';
import {
  accounts,
  openPortal,
  pendingSteps,
  WRONG_CREDENTIALS,
  type OpenAccount,
  type PolicyHistory,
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
  /** Set when a browser must still prove a second factor. Only `FinishSignIn` takes its token. */
  readonly awaitsFactor?: true;
}

type SignInFacts = Pick<StoredSession, 'byCookie' | 'agent' | 'systemsRefusing'> & {
  readonly passwordId: VaultId;
  readonly factorProven: boolean;
};

/**
 * Opens the portal to someone whose secrets were right. It decides on the account's latest state,
 * because a one-time password must open it only once, also when two sign-ins race.
 */
@Injectable()
export class SessionOpener {
  constructor(
    private readonly ledger: Ledger,
    private readonly sessions: Sessions,
  ) {}

  async open(
    context: Context,
    from: Loaded<OpenAccount>,
    policyHistory: PolicyHistory,
    { passwordId, ...facts }: SignInFacts,
  ): Promise<SignedIn> {
    const { accountName } = from.state;
    const { state: account, now } = await this.ledger.run(
      accounts,
      accountName,
      incidental(asOwner(context, accountName)),
      {
        from,
        decide: (state, at) =>
          openPortal(state, { passwordId, factorProven: facts.factorProven }, at),
        reply: (loaded) => loaded as Loaded<OpenAccount>,
      },
    );
    const pending = pendingSteps(account, policyHistory, now);
    const token = await this.sessions.open({
      ...facts,
      accountName,
      epoch: account.sessionEpoch,
      restricted: pending.length > 0,
      address: context.address,
    });
    return { token, pending, ...markBrowser(this.ledger.keyring, context, account) };
  }
}

/** Answers a lock or a suspension like a wrong password. The access record gets the true reason. */
export function hidingRefusal(context: Context, signingIn: Promise<SignedIn>): Promise<SignedIn> {
  return signingIn.catch((error: unknown) => {
    if (!(error instanceof Refused) || !['locked', 'suspended'].includes(error.refusal.code))
      throw error;
    context.noted.result = error.refusal.code;
    throw new Refused(WRONG_CREDENTIALS.refusal);
  });
}
