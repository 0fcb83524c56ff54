import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { ROLES, type PolicyHistory } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/**
 * Oldest first: the last one is in force. Each version names the account that adopted it, and a
 * subscriber may learn of accounts only through signals.
 */
@SentBy(...ROLES.filter((role) => role !== 'subscriber'))
export class ListPolicyVersions extends PassledgerQuery<object, PolicyHistory> {}

@QueryHandler(ListPolicyVersions)
export class ListPolicyVersionsHandler implements IQueryHandler<ListPolicyVersions> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<PolicyHistory> {
    return this.ledger.policies.history();
  }
}
