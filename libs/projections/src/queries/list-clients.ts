import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { clients, type Role } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import type { Page, PageRequest } from '../page';
import { Projector } from '../projector';
import { directoryPage } from './directory-page';

export interface ClientSummary {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly Role[];
  readonly addressRanges: readonly string[] | null;
  readonly revoked: boolean;
}

export class ListClients extends Query<Page<ClientSummary>> {
  constructor(readonly page: PageRequest) {
    super();
  }
}

@QueryHandler(ListClients)
export class ListClientsHandler implements IQueryHandler<ListClients> {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  execute({ page }: ListClients): Promise<Page<ClientSummary>> {
    return directoryPage(this, clients, page, ({ state }) => {
      if (state.status === 'unregistered') return undefined;
      const { id, name, roles, addressRanges } = state;
      return { id, name, roles, addressRanges, revoked: state.status === 'revoked' };
    });
  }
}
