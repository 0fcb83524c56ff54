import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accounts,
  accountViewOf,
  historyAt,
  NO_SUCH_ACCOUNT,
  type Account,
  type AccountEvent,
  type AccountView,
  type Recorded,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';

const TIMELINE_PAGE = 25;

export interface Timeline {
  /** The page that holds the chosen event, newest first. Pages count back from the last event. */
  readonly events: readonly Recorded<AccountEvent>[];
  readonly chosen: Recorded<AccountEvent>;
  /** Just after the chosen event, under the policy of that moment. */
  readonly accountView: AccountView;
  readonly lastRevision: number;
}

/** Without a revision, or with one that has not happened, the last event is chosen. */
@SentBy('auditor', 'security')
export class GetTimelinePage extends PassledgerQuery<
  { accountName: string; revision?: number },
  Timeline
> {}

@QueryHandler(GetTimelinePage)
export class GetTimelinePageHandler implements IQueryHandler<GetTimelinePage> {
  constructor(private readonly ledger: Ledger) {}

  async execute({
    input: { accountName, revision = Infinity },
  }: GetTimelinePage): Promise<Timeline> {
    const { revision: lastRevision } = await this.ledger.load(accounts, accountName);
    const pagesBack = Math.floor(Math.max(0, lastRevision - revision) / TIMELINE_PAGE);
    const newest = lastRevision - pagesBack * TIMELINE_PAGE;

    const events: Recorded<AccountEvent>[] = [];
    let chosen: Recorded<AccountEvent> | undefined;
    let account: Account = accounts.initial;
    for await (const { event, state } of this.ledger.replay(accounts, accountName)) {
      if (event.revision > newest) break;
      if (event.revision > newest - TIMELINE_PAGE) events.unshift(event);
      if (event.revision <= revision) [chosen, account] = [event, state];
    }
    if (!chosen || account.status === 'unregistered') {
      throw new Refused(NO_SUCH_ACCOUNT.refusal);
    }
    const { occurredAt } = chosen;
    const then = historyAt(await this.ledger.policies.history(), occurredAt);
    return { events, chosen, accountView: accountViewOf(account, then, occurredAt), lastRevision };
  }
}
