import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, reinstateAccess } from '@passledger/domain';
import { pendingSecret, Ledger } from '@passledger/ledger';

@SentBy('security')
export class ReinstateAccess extends PassledgerCommand<
  {
    accountName: string;
    reason?: string;
    systems?: readonly string[];
  },
  { lifted: boolean }
> {}

@CommandHandler(ReinstateAccess)
export class ReinstateAccessHandler implements ICommandHandler<ReinstateAccess> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: ReinstateAccess): Promise<{ lifted: boolean }> {
    const { reason } = input;
    const note = reason === undefined ? undefined : pendingSecret('note', () => ({ text: reason }));
    return this.ledger.run(accounts, input.accountName, context, {
      pendingSecrets: [note],
      reply: (_, events) => ({ lifted: events.length > 0 }),
      decide: (account) =>
        reinstateAccess(account, {
          actor: context.actor,
          noteId: note?.id ?? null,
          systems: input.systems ?? null,
        }),
    });
  }
}
