import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { accounts, streamOf, type Person } from '@passledger/domain';
import { Ledger, type SessionState } from '@passledger/ledger';

/** The signed-in owner's names and language, in one read of the vault. */
@SentBy('owner')
export class GetOwnPerson extends PassledgerQuery<{ session: SessionState }, Person> {}

@QueryHandler(GetOwnPerson)
export class GetOwnPersonHandler implements IQueryHandler<GetOwnPerson> {
  constructor(private readonly ledger: Ledger) {}

  execute({ input: { session } }: GetOwnPerson): Promise<Person> {
    const { accountName, personId } = session.account;
    return this.ledger.secrets.read('person', streamOf(accounts, accountName), personId);
  }
}
