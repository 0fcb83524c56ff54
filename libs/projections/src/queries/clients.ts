import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { clients, NO_SUCH_CLIENT, type Client, type Role } from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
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

function summarise(client: Client): ClientSummary | undefined {
  if (client.status === 'unregistered') return undefined;
  const { id, name, roles, addressRanges } = client;
  return { id, name, roles, addressRanges, revoked: client.status === 'revoked' };
}

export class GetClient extends Query<ClientSummary> {
  constructor(readonly id: string) {
    super();
  }
}

@QueryHandler(GetClient)
export class GetClientHandler implements IQueryHandler<GetClient> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ id }: GetClient): Promise<ClientSummary> {
    const summary = summarise((await this.ledger.load(clients, id)).state);
    if (!summary) throw new Refused(NO_SUCH_CLIENT.refusal);
    return summary;
  }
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
    return directoryPage(this, clients, page, ({ state }) => summarise(state));
  }
}
