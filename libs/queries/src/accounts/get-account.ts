import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  accounts,
  accountViewOf,
  historyAt,
  notOpen,
  type AccountView,
  type Instant,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';

/** From the account's own stream: as it stands now, or as it stood at `asOf`. */
@SentBy('helpdesk', 'auditor', 'viewer', 'security', 'provisioner', 'owner')
export class GetAccount extends PassledgerQuery<
  { accountName: string; asOf?: Instant },
  AccountView
> {}

@QueryHandler(GetAccount)
export class GetAccountHandler implements IQueryHandler<GetAccount> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { accountName, asOf } }: GetAccount): Promise<AccountView> {
    const history = await this.ledger.policies.history();
    const present = await this.ledger.load(accounts, accountName);
    let account = present.state;
    if (asOf !== undefined && asOf < present.lastEventAt) {
      account = accounts.initial;
      for await (const { event, state } of this.ledger.replay(accounts, accountName)) {
        if (event.occurredAt > asOf) break;
        account = state;
      }
    }
    if (account.status === 'unregistered') throw new Refused(notOpen(account).refusal);
    const then = asOf ? historyAt(history, asOf) : history;
    return accountViewOf(account, then, asOf ?? present.now);
  }
}
