import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { GroupPasswordReplacer } from './group-password-replacer';

/** Clause 20b: the password is replaced in the same append. */
@SentBy('admin')
export class RemoveGroupMember extends PassledgerCommand<{ name: string; accountName: string }> {}

@CommandHandler(RemoveGroupMember)
export class RemoveGroupMemberHandler implements ICommandHandler<RemoveGroupMember> {
  constructor(private readonly replacer: GroupPasswordReplacer) {}

  execute({ context, input: { name, accountName } }: RemoveGroupMember): Promise<undefined> {
    return this.replacer.replace(context, name, { reason: 'member-left', accountName });
  }
}
