import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, collectIssuedPassword, LINK_GONE, parseStream } from '@passledger/domain';
import { asOwner, Ledger, Refused } from '@passledger/ledger';
import { expiryReply, type Expiry } from '../credentials/expiry-reply';

export interface CollectedPassword extends Expiry {
  readonly accountName: string;
  readonly password: string;
}

@SentBy('anyone')
export class CollectIssuedPassword extends PassledgerCommand<
  { token: string },
  CollectedPassword
> {}

@CommandHandler(CollectIssuedPassword)
export class CollectIssuedPasswordHandler implements ICommandHandler<CollectIssuedPassword> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: CollectIssuedPassword): Promise<CollectedPassword> {
    const copy = await this.ledger.secrets.byToken('issued-copy', input.token);
    if (!copy) throw new Refused(LINK_GONE.refusal);
    const accountName = parseStream(copy.stream).id;
    const history = await this.ledger.policies.history();
    const expiry = await this.ledger.run(accounts, accountName, asOwner(context, accountName), {
      decide: (account, now) => collectIssuedPassword(account, copy.id, now),
      reply: ({ state }) => expiryReply(state, history),
    });
    return { accountName, password: copy.content.password, ...expiry };
  }
}
