import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { accounts, reportCompromise } from '@passledger/domain';
import { draft, Ledger } from '@passledger/ledger';
import { PassledgerCommand } from '../passledger-command';

export class ReportCompromise extends PassledgerCommand<
  {
    accountName: string;
    reason: string;
    revoke: boolean;
  },
  { accountName: string }
> {}

@CommandHandler(ReportCompromise)
export class ReportCompromiseHandler implements ICommandHandler<ReportCompromise> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: ReportCompromise): Promise<{ accountName: string }> {
    const note = draft('note', () => ({ text: input.reason }));
    return this.ledger.run(accounts, input.accountName, context, {
      drafts: [note],
      reply: () => ({ accountName: input.accountName }),
      decide: (account) => reportCompromise(account, { noteId: note.id, revoke: input.revoke }),
    });
  }
}
