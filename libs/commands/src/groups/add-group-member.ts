import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { addGroupMember, groups } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';
import { requireAccounts } from './members';

export class AddGroupMember extends PassledgerCommand<{ name: string; accountName: string }> {}

@CommandHandler(AddGroupMember)
export class AddGroupMemberHandler implements ICommandHandler<AddGroupMember> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ context, input }: AddGroupMember): Promise<undefined> {
    await requireAccounts(this.ledger, [input.accountName]);
    return this.ledger.run(groups, input.name, context, {
      decide: (group) => addGroupMember(group, input.accountName),
    });
  }
}
