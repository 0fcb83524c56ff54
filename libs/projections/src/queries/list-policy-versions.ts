import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import type { PolicyHistory } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** Oldest first: the last one is in force. */
export class ListPolicyVersions extends Query<PolicyHistory> {}

@QueryHandler(ListPolicyVersions)
export class ListPolicyVersionsHandler implements IQueryHandler<ListPolicyVersions> {
  constructor(private readonly ledger: Ledger) {}

  execute(): Promise<PolicyHistory> {
    return this.ledger.policies.history();
  }
}
