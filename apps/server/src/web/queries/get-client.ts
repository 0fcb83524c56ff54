import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { clients } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import type { ClientSummary } from '@passledger/projections';

export class GetClient extends Query<ClientSummary> {
  constructor(readonly id: string) {
    super();
  }
}

@QueryHandler(GetClient)
export class GetClientHandler implements IQueryHandler<GetClient> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ id }: GetClient): Promise<ClientSummary> {
    const { state } = await this.ledger.load(clients, id);
    if (state.status === 'unregistered') {
      throw new Refused({ code: 'not-found', detail: 'There is no such client.' });
    }
    const { name, roles, addressRanges } = state;
    return { id, name, roles, addressRanges, revoked: state.status === 'revoked' };
  }
}
