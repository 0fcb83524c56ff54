import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, withdrawSystemAccess } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { ownedSystem } from './owner';

@SentBy('system-owner')
export class WithdrawSystemAccess extends PassledgerCommand<{
  system: string;
  accountName: string;
}> {}

@CommandHandler(WithdrawSystemAccess)
export class WithdrawSystemAccessHandler implements ICommandHandler<WithdrawSystemAccess> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: WithdrawSystemAccess): Promise<undefined> {
    const { name } = await ownedSystem(this.ledger, context.actor, input.system);
    return this.ledger.run(accounts, input.accountName, context, {
      decide: (account) => withdrawSystemAccess(account, name),
    });
  }
}
