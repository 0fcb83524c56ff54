import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { accounts, reportCompromise } from '@passledger/domain';
import { draft, Ledger, type Context } from '@passledger/ledger';

interface Report {
  readonly accountName: string;
  readonly reason: string;
  readonly revoke: boolean;
}

@SentBy('security')
export class ReportCompromise extends PassledgerCommand<Report, { accountName: string }> {}

export function recordCompromise(
  ledger: Ledger,
  context: Context,
  { accountName, reason, revoke }: Report,
): Promise<{ accountName: string }> {
  const note = draft('note', () => ({ text: reason }));
  return ledger.run(accounts, accountName, context, {
    drafts: [note],
    decide: (account) => reportCompromise(account, { noteId: note.id, revoke }),
    reply: () => ({ accountName }),
  });
}

@CommandHandler(ReportCompromise)
export class ReportCompromiseHandler implements ICommandHandler<ReportCompromise> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: ReportCompromise): Promise<{ accountName: string }> {
    return recordCompromise(this.ledger, context, input);
  }
}
