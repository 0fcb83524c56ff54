import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { AccessRecorded, PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, LINK_GONE, sessionHolds, type OpenAccount } from '@passledger/domain';
import { Ledger, Refused, type Context, type Loaded } from '@passledger/ledger';
import { SecondFactors, type FactorProof } from '../credentials/second-factors';
import { SessionOpener, hidingRefusal, type SignedIn } from './session-opener';
import { Sessions, type WaitingSession } from './sessions';

/** The second step of a browser's sign-in. `link-gone` means that it must start again. */
@SentBy('anyone')
@AccessRecorded('sign-in')
export class FinishSignIn extends PassledgerCommand<FactorProof & { token: string }, SignedIn> {}

@CommandHandler(FinishSignIn)
export class FinishSignInHandler implements ICommandHandler<FinishSignIn> {
  constructor(
    private readonly ledger: Ledger,
    private readonly factors: SecondFactors,
    private readonly opener: SessionOpener,
    private readonly sessions: Sessions,
  ) {}

  execute({ context, input }: FinishSignIn): Promise<SignedIn> {
    return hidingRefusal(context, this.finish(context, input));
  }

  private async finish(
    context: Context,
    { token, ...proof }: FinishSignIn['input'],
  ): Promise<SignedIn> {
    const { waiting, from } = await waitingSignIn(this.ledger, this.sessions, token);
    await this.factors.prove(
      context,
      from,
      proof,
      proof.assertion && (await this.sessions.spendChallenge(waiting)),
    );
    if (!(await this.sessions.end(waiting))) throw new Refused(LINK_GONE.refusal);

    const { awaitsFactorFor: passwordId, byCookie, agent, systemsRefusing } = waiting;
    return this.opener.open(context, from, await this.ledger.policies.history(), {
      passwordId,
      byCookie,
      agent,
      systemsRefusing,
      factorProven: true,
    });
  }
}

export async function waitingSignIn(
  ledger: Ledger,
  sessions: Sessions,
  token: string,
): Promise<{ waiting: WaitingSession; from: Loaded<OpenAccount> }> {
  const waiting = await sessions.findWaiting(token);
  const from = waiting && (await ledger.load(accounts, waiting.accountName));
  if (!waiting || !from || !sessionHolds(from.state, waiting.epoch, from.now))
    throw new Refused(LINK_GONE.refusal);
  return { waiting, from: { ...from, state: from.state } };
}
