import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import type { Policy } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';

/** The portal states its numbers and its text to everyone. */
@SentBy('anyone')
export class GetPolicy extends PassledgerQuery<object, Policy> {}

@QueryHandler(GetPolicy)
export class GetPolicyHandler implements IQueryHandler<GetPolicy> {
  constructor(private readonly ledger: Ledger) {}

  async execute(): Promise<Policy> {
    return (await this.ledger.policies.inForce()).policy;
  }
}
