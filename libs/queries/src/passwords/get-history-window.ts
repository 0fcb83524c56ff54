import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, notOpen, type Instant } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { historyWindowOf, Projector, type Page } from '@passledger/projections';

type Window = Page<{ setAt: Instant | null }>;

/** When each password that the account cannot use again was set, newest first. */
@SentBy('helpdesk', 'auditor', 'viewer', 'security')
export class GetHistoryWindow extends PassledgerQuery<{ accountName: string }, Window> {}

@QueryHandler(GetHistoryWindow)
export class GetHistoryWindowHandler implements IQueryHandler<GetHistoryWindow> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  async execute({ input: { accountName } }: GetHistoryWindow): Promise<Window> {
    const { state } = await this.ledger.load(accounts, accountName);
    if (state.status === 'unregistered') throw new Refused(notOpen(state).refusal);
    const items = await this.projector.read((tables) => historyWindowOf(tables, accountName));
    return { items, next: null };
  }
}
