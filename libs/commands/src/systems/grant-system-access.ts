import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, grantSystemAccess } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { ownedSystem } from './owner';

@SentBy('system-owner')
export class GrantSystemAccess extends PassledgerCommand<{ system: string; accountName: string }> {}

@CommandHandler(GrantSystemAccess)
export class GrantSystemAccessHandler implements ICommandHandler<GrantSystemAccess> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: GrantSystemAccess): Promise<undefined> {
    const system = await ownedSystem(this.ledger, context.actor, input.system);
    const policy = await this.ledger.policies.inForce();
    return this.ledger.run(accounts, input.accountName, context, {
      decide: (account) => grantSystemAccess(account, system, policy),
    });
  }
}
