import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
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

@SentBy('auditor')
export class GetClient extends PassledgerQuery<{ id: string }, ClientSummary> {}

@QueryHandler(GetClient)
export class GetClientHandler implements IQueryHandler<GetClient> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { id } }: GetClient): Promise<ClientSummary> {
    const summary = summarise((await this.ledger.load(clients, id)).state);
    if (!summary) throw new Refused(NO_SUCH_CLIENT.refusal);
    return summary;
  }
}

@SentBy('auditor')
export class ListClients extends PassledgerQuery<PageRequest, Page<ClientSummary>> {}

@QueryHandler(ListClients)
export class ListClientsHandler implements IQueryHandler<ListClients> {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  execute({ input: page }: ListClients): Promise<Page<ClientSummary>> {
    return directoryPage(this, clients, page, ({ state }) => summarise(state));
  }
}
