import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, assignStaffRoles, type Role } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

@SentBy('admin')
export class AssignStaffRoles extends PassledgerCommand<{
  accountName: string;
  roles: readonly Role[];
}> {}

@CommandHandler(AssignStaffRoles)
export class AssignStaffRolesHandler implements ICommandHandler<AssignStaffRoles> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: AssignStaffRoles): Promise<undefined> {
    return this.ledger.run(accounts, input.accountName, context, {
      decide: (account) => assignStaffRoles(account, input.roles),
    });
  }
}
