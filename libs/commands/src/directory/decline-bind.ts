import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, AccessRecorded, SentBy } from '@passledger/bus';
import { accounts } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** For the access record: a bind whose password was not tested, such as one sent without TLS. */
@SentBy('anyone')
@AccessRecorded('verification')
export class DeclineBind extends PassledgerCommand<
  { accountName?: string; system?: string },
  { result: 'invalid' }
> {}

@CommandHandler(DeclineBind)
export class DeclineBindHandler implements ICommandHandler<DeclineBind> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input: { accountName } }: DeclineBind): Promise<{ result: 'invalid' }> {
    const found = accountName && (await this.ledger.load(accounts, accountName));
    if (found && found.state.status === 'open') context.noted.accountName = accountName;
    return { result: 'invalid' };
  }
}
