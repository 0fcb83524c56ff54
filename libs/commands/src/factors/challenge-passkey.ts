import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import type { OpenAccount } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { Passkeys } from '../credentials/passkeys';
import { SecondFactors } from '../credentials/second-factors';
import { waitingSignIn } from '../portal/finish-sign-in';
import { Sessions, type FoundSession } from '../portal/sessions';

/** Gives the options for `navigator.credentials.get`, to a session or to a sign-in that awaits one. */
@SentBy('anyone')
export class ChallengePasskey extends PassledgerCommand<{ token: string }, object | null> {}

@CommandHandler(ChallengePasskey)
export class ChallengePasskeyHandler implements ICommandHandler<ChallengePasskey> {
  constructor(
    private readonly ledger: Ledger,
    private readonly sessions: Sessions,
    private readonly secondFactors: SecondFactors,
    private readonly passkeys: Passkeys,
  ) {}

  async execute({ input: { token } }: ChallengePasskey): Promise<object | null> {
    const { session, account } = await this.holderOf(token);
    const held = await this.secondFactors.passkeysOf(account);
    if (held.length === 0 || !this.passkeys.isAvailable) return null;
    const options = await this.passkeys.requestOptions(held);
    await this.sessions.update(session, { challenge: options.challenge });
    return options;
  }

  private async holderOf(token: string): Promise<{ session: FoundSession; account: OpenAccount }> {
    const session = await this.sessions.find(token);
    if (session) return { session, account: session.account };
    const { waiting, from } = await waitingSignIn(this.ledger, this.sessions, token);
    return { session: waiting, account: from.state };
  }
}
