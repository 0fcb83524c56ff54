import { Inject } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { inForce, type Policy } from '@passledger/domain';
import { ListPolicyVersions } from '@passledger/projections';

/** A controller of pages: like the API's, it has the two buses. */
export abstract class Pages {
  @Inject(CommandBus) protected readonly commands!: CommandBus;
  @Inject(QueryBus) protected readonly queries!: QueryBus;

  protected async policy(): Promise<Policy> {
    return inForce(await this.queries.execute(new ListPolicyVersions())).policy;
  }
}
