import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import { Ledger } from '@passledger/ledger';
import { recordCompromise } from '../incidents/report-compromise';
import { requireNoSteps, type Session } from './sessions';

/** Clause 9. Only the security team can revoke a password. */
@SentBy('owner')
export class ReportOwnCompromise extends PassledgerCommand<
  { session: Session; reason: string },
  { accountName: string }
> {}

@CommandHandler(ReportOwnCompromise)
export class ReportOwnCompromiseHandler implements ICommandHandler<ReportOwnCompromise> {
  constructor(private readonly ledger: Ledger) {}

  execute({
    context,
    input: { session, reason },
  }: ReportOwnCompromise): Promise<{ accountName: string }> {
    requireNoSteps(session);
    return recordCompromise(this.ledger, context, {
      accountName: session.accountName,
      reason,
      revoke: false,
    });
  }
}
