import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Policy } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** Anyone may ask, because the portal shows the policy's numbers and text before sign-in. */
@SentBy('anyone')
export class GetPolicy extends PassledgerQuery<object, Policy> {}

@QueryHandler(GetPolicy)
export class GetPolicyHandler implements IQueryHandler<GetPolicy> {
  constructor(private readonly ledger: Ledger) {}

  async execute(): Promise<Policy> {
    return (await this.ledger.policies.inForce()).policy;
  }
}
