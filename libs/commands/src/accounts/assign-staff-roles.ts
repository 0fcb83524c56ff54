import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { accounts, assignStaffRoles, type Role } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';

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
