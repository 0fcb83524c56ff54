import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Bus, PassledgerCommand, SentBy } from '@passledger/bus';
import { incidental, Ledger, Refused } from '@passledger/ledger';
import type { Marked } from '../credentials/sources';
import type { Reported } from './compromise-reporter';
import { ReportCompromise } from './report-compromise';

export interface CompromiseOutcome extends Partial<Reported> {
  readonly accountName: string;
  readonly outcome: 'reported' | 'not-found' | 'closed' | 'failed';
}

/** Reports many accounts, as after a phishing wave. One failure does not stop the others. */
@SentBy('security')
export class ReportCompromises extends PassledgerCommand<
  { accountNames: readonly string[]; reason: string; revoke: boolean },
  (CompromiseOutcome & Marked)[]
> {}

@CommandHandler(ReportCompromises)
export class ReportCompromisesHandler implements ICommandHandler<ReportCompromises> {
  constructor(
    private readonly bus: Bus,
    private readonly ledger: Ledger,
  ) {}

  execute({
    context,
    input: { accountNames, ...report },
  }: ReportCompromises): Promise<(CompromiseOutcome & Marked)[]> {
    return Promise.all(
      [...new Set(accountNames)].map(async (accountName): Promise<CompromiseOutcome & Marked> => {
        try {
          const reported = await this.bus.send(
            new ReportCompromise(incidental(context), { ...report, accountName }),
          );
          return { ...reported, outcome: 'reported' };
        } catch (err) {
          const code = err instanceof Refused ? err.refusal.code : undefined;
          if (code === 'not-found' || code === 'closed') return { accountName, outcome: code };
          this.ledger.logger.error({ err, accountName }, 'A compromise could not be recorded');
          return { accountName, outcome: 'failed' };
        }
      }),
    );
  }
}
