import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { createGroup, groups } from '@passledger/domain';
import { Ledger, pendingSecret } from '@passledger/ledger';
import { PasswordGenerator } from '../credentials/password-generator';
import { requireAccounts } from './members';

@SentBy('admin')
export class CreateGroup extends PassledgerCommand<
  { name: string; justification: string; members: readonly string[] },
  { name: string }
> {}

@CommandHandler(CreateGroup)
export class CreateGroupHandler implements ICommandHandler<CreateGroup> {
  constructor(
    private readonly ledger: Ledger,
    private readonly generator: PasswordGenerator,
  ) {}

  async execute({ context, input }: CreateGroup): Promise<{ name: string }> {
    const { name, members } = input;
    await requireAccounts(this.ledger, members);
    const policy = await this.ledger.policies.inForce();
    const { ids, drafts } = this.generator.forGroup(context, policy.policy);
    const note = pendingSecret('note', () => ({ text: input.justification }));
    return this.ledger.run(groups, name, context, {
      pendingSecrets: [...drafts, note],
      decide: (group, now) =>
        createGroup(group, { ...ids, name, members, noteId: note.id }, policy, now),
      reply: () => ({ name }),
    });
  }
}
