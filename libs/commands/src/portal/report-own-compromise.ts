import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import type { Marked } from '../credentials/sources';
import { CompromiseReporter, type Reported } from '../incidents/compromise-reporter';
import { requireNoSteps, type Session } from './sessions';

/** Clause 9. Only the security team can revoke a password. */
@SentBy('owner')
export class ReportOwnCompromise extends PassledgerCommand<
  { session: Session; reason: string },
  Reported & Marked
> {}

@CommandHandler(ReportOwnCompromise)
export class ReportOwnCompromiseHandler implements ICommandHandler<ReportOwnCompromise> {
  constructor(private readonly reporter: CompromiseReporter) {}

  execute({ context, input }: ReportOwnCompromise): Promise<Reported & Marked> {
    const { session, reason } = input;
    requireNoSteps(session);
    return this.reporter.report(context, {
      accountName: session.accountName,
      reason,
      revoke: false,
      sessionEpoch: session.epoch,
    });
  }
}
