import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accountViewOf,
  isHeightened,
  nextDeadline,
  type AccountEvent,
  type AccountView,
  type Deadline,
  type Instant,
  type Recorded,
  type RegisteredSystem,
} from '@passledger/domain';
import { isAuthentic, Ledger, loadOpenAccount, loadSystemsOf } from '@passledger/ledger';

/** Long enough that a few locks' worth of wrong guesses hide nothing else. */
const TAIL = 200;

export interface Overview {
  readonly now: Instant;
  readonly accountView: AccountView;
  /** When the password next stops opening something. */
  readonly deadline: Deadline | undefined;
  readonly heightened: readonly RegisteredSystem[];
  /** Newest first. */
  readonly recent: readonly Recorded<AccountEvent>[];
}

/** What the owner's home page shows. It costs the same however long the account's past. */
@SentBy('owner')
export class GetOverview extends PassledgerQuery<{ accountName: string }, Overview> {}

@QueryHandler(GetOverview)
export class GetOverviewHandler implements IQueryHandler<GetOverview> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName } }: GetOverview): Promise<Overview> {
    const { log, keyring, policies } = this.ledger;
    const {
      state: account,
      stream,
      revision,
      now,
    } = await loadOpenAccount(this.ledger, accountName);
    const tail = await log.readStream(stream, Math.max(0, revision + 1 - TAIL), TAIL);
    const history = await policies.history();
    const heightened = (await loadSystemsOf(this.ledger, account)).filter(isHeightened);
    const { password } = account;
    return {
      now,
      accountView: accountViewOf(account, history, now),
      deadline:
        password.kind === 'chosen' ? nextDeadline(password, heightened, history, now) : undefined,
      heightened,
      recent: tail
        .filter((event) => isAuthentic(event, keyring))
        .reverse() as Recorded<AccountEvent>[],
    };
  }
}
