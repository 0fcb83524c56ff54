import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accountViewOf,
  accounts,
  isHeightened,
  nextDeadline,
  streamOf,
  type AccountEvent,
  type AccountView,
  type Deadline,
  type Recorded,
  type RegisteredSystem,
} from '@passledger/domain';
import { Ledger, loadSystemsOf, type SessionState } from '@passledger/ledger';

/** How many events are read: enough that a run of wrong guesses does not hide the rest. */
const RECENT_EVENTS = 200;

export interface Overview {
  readonly accountView: AccountView;
  /** When the password next stops opening something. */
  readonly deadline: Deadline | undefined;
  readonly heightened: readonly RegisteredSystem[];
  /** Newest first. */
  readonly recent: readonly Recorded<AccountEvent>[];
}

/** What the owner's home page shows. It costs the same however long the account's past. */
@SentBy('owner')
export class GetOverview extends PassledgerQuery<{ session: SessionState }, Overview> {}

@QueryHandler(GetOverview)
export class GetOverviewHandler implements IQueryHandler<GetOverview> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { session } }: GetOverview): Promise<Overview> {
    const { accountName, account, revision, policyHistory, now } = session;
    const first = Math.max(0, revision + 1 - RECENT_EVENTS);
    const { events } = this.ledger;
    const tail = await events.slice(streamOf(accounts, accountName), first, RECENT_EVENTS);
    const heightened = (await loadSystemsOf(this.ledger, account)).filter(isHeightened);
    const { password } = account;
    return {
      accountView: accountViewOf(account, policyHistory, now),
      deadline:
        password.kind === 'chosen'
          ? nextDeadline(password, heightened, policyHistory, now)
          : undefined,
      heightened,
      recent: tail.reverse() as Recorded<AccountEvent>[],
    };
  }
}
