import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { accounts, withdrawSystemAccess } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';
import { ownedSystem } from './owner';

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
