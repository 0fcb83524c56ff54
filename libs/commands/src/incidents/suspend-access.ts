import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, suspendAccess } from '@passledger/domain';
import { draft, Ledger } from '@passledger/ledger';

/** Without `systems`, all access. */
@SentBy('security')
export class SuspendAccess extends PassledgerCommand<
  {
    accountName: string;
    reason: string;
    systems?: readonly string[];
  },
  { accountName: string }
> {}

@CommandHandler(SuspendAccess)
export class SuspendAccessHandler implements ICommandHandler<SuspendAccess> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: SuspendAccess): Promise<{ accountName: string }> {
    const note = draft('note', () => ({ text: input.reason }));
    return this.ledger.run(accounts, input.accountName, context, {
      drafts: [note],
      reply: () => ({ accountName: input.accountName }),
      decide: (account) =>
        suspendAccess(account, { noteId: note.id, systems: input.systems ?? null }),
    });
  }
}
