import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { addGroupMember, groups } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { requireAccounts } from './members';

@SentBy('admin')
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
