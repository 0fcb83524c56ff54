import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { PassledgerCommand, SentBy } from '@passledger/bus';
import type { Marked } from '../credentials/sources';
import { CompromiseReporter, type Report, type Reported } from './compromise-reporter';

@SentBy('security')
export class ReportCompromise extends PassledgerCommand<Report, Reported & Marked> {}

@CommandHandler(ReportCompromise)
export class ReportCompromiseHandler implements ICommandHandler<ReportCompromise> {
  constructor(private readonly reporter: CompromiseReporter) {}

  execute({ context, input }: ReportCompromise): Promise<Reported & Marked> {
    return this.reporter.report(context, input);
  }
}
