import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accounts,
  NO_SUCH_ACCOUNT,
  streamOf,
  type Instant,
  type Recorded,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { keyBefore, pageAfter, pageOf, type Page, type PageRequest } from '@passledger/projections';
import { pagesOfLog } from '@passledger/storage';

export interface EventFilter {
  readonly type?: string;
  /** A name, or a client's id. */
  readonly actor?: string;
  readonly from?: Instant;
  /** Exclusive. */
  readonly to?: Instant;
}

/** A request stops after this many events, so a short page may still have a next one. */
const MAX_SEARCHED = 100_000;

/** The whole log, what a filter finds in it, or one account's stream, exactly as stored. */
@SentBy('auditor')
export class ListEvents extends PassledgerQuery<
  PageRequest & EventFilter & { accountName?: string },
  Page<Recorded>
> {}

@QueryHandler(ListEvents)
export class ListEventsHandler implements IQueryHandler<ListEvents> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName, ...page } }: ListEvents): Promise<Page<Recorded>> {
    const { rawLog } = this.ledger;
    if (accountName === undefined) return this.search(page);
    const from = Number(keyBefore(page, /^\d{1,15}$/) || -1) + 1;
    const events = await rawLog.readStream(streamOf(accounts, accountName), from, page.limit + 1);
    if (from === 0 && events.length === 0) {
      throw new Refused(NO_SUCH_ACCOUNT.refusal);
    }
    return pageOf(events, page.limit, (event) => String(event.revision));
  }

  private async search(wanted: PageRequest & EventFilter): Promise<Page<Recorded>> {
    const { type, actor, from, to, limit } = wanted;
    const matches = (event: Recorded): boolean =>
      (type === undefined || event.type === type) &&
      (actor === undefined || event.actor.name === actor || event.actor.id === actor) &&
      (from === undefined || event.occurredAt >= from) &&
      (to === undefined || event.occurredAt < to);
    const size = (type ?? actor ?? from ?? to) === undefined ? limit + 1 : undefined;

    const found: Recorded[] = [];
    let searched = 0;
    for await (const events of pagesOfLog(
      this.ledger.rawLog,
      keyBefore(wanted) || undefined,
      size,
    )) {
      found.push(...events.filter(matches));
      if (found.length > limit) break;
      searched += events.length;
      if (searched >= MAX_SEARCHED) return pageAfter(found, events.at(-1)?.cursor ?? '');
    }
    return pageOf(found, limit, (event) => event.cursor);
  }
}
