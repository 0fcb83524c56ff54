import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, NO_SUCH_ACCOUNT, streamOf, type Recorded } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { keyBefore, pageOf, type Page, type PageRequest } from '../page';

/** The whole log, or one account's stream, exactly as stored. */
@SentBy('auditor')
export class ListEvents extends PassledgerQuery<
  PageRequest & { accountName?: string },
  Page<Recorded>
> {}

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName, ...page } }: ListEvents): Promise<Page<Recorded>> {
    const { log } = this.ledger;
    if (accountName === undefined) {
      const events = await log.readAll(keyBefore(page) || undefined, page.limit + 1);
      return pageOf(events, page.limit, (event) => event.cursor);
    }
    const from = Number(keyBefore(page, /^\d{1,15}$/) || -1) + 1;
    const events = await log.readStream(streamOf(accounts, accountName), from, page.limit + 1);
    if (from === 0 && events.length === 0) {
      throw new Refused(NO_SUCH_ACCOUNT.refusal);
    }
    return pageOf(events, page.limit, (event) => String(event.revision));
  }
}
