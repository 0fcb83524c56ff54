import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { timelineOf, type TimelineEntry } from '@passledger/audit';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, NO_SUCH_ACCOUNT, type AccountEvent, type Dated } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { keyBefore, pageOf, type Page, type PageRequest } from '@passledger/projections';

/** An account's life in plain words, with its state after each event. */
@SentBy('auditor', 'security')
export class GetTimeline extends PassledgerQuery<
  PageRequest & { accountName: string },
  Page<TimelineEntry>
> {}

@QueryHandler(GetTimeline)
export class GetTimelineHandler implements IQueryHandler<GetTimeline> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName, ...page } }: GetTimeline): Promise<Page<TimelineEntry>> {
    const before = Number(keyBefore(page, /^\d{1,15}$/));
    const history = await this.ledger.policies.history();
    const entries: TimelineEntry[] = [];
    let count = 0;
    for await (const entry of timelineOf(
      this.eventsOf(accountName),
      history,
      this.ledger.clock.now(),
    )) {
      if (++count > before && entries.push(entry) > page.limit) break;
    }
    if (count === 0) throw new Refused(NO_SUCH_ACCOUNT.refusal);
    return pageOf(entries, page.limit, () => String(before + page.limit));
  }

  private async *eventsOf(accountName: string): AsyncIterable<Dated<AccountEvent>> {
    for await (const { event } of this.ledger.replay(accounts, accountName)) yield event;
  }
}
