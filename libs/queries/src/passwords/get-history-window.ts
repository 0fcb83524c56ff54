import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, notOpen, type Instant } from '@passledger/domain';
import { Refused } from '@passledger/ledger';
import { historyWindowOf, type Page } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

type Window = Page<{ setAt: Instant | null }>;

/** When each password that the account cannot use again was set, newest first. */
@SentBy('helpdesk', 'auditor', 'viewer', 'security')
export class GetHistoryWindow extends PassledgerQuery<{ accountName: string }, Window> {}

@QueryHandler(GetHistoryWindow)
export class GetHistoryWindowHandler extends ReadModelHandler<GetHistoryWindow> {
  async execute({ input: { accountName } }: GetHistoryWindow): Promise<Window> {
    const { state } = await this.ledger.load(accounts, accountName);
    if (state.status === 'unregistered') throw new Refused(notOpen(state).refusal);
    const items = await this.projector.read((tables) => historyWindowOf(tables, accountName));
    return { items, next: null };
  }
}
