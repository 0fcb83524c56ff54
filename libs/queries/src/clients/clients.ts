import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  clients,
  NO_SUCH_CLIENT,
  parseStream,
  type Client,
  type Instant,
  type Role,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import { AccessReader, Projector, type Page, type PageRequest } from '@passledger/projections';
import { directoryPage } from '../directory-page';

export interface ClientSummary {
  readonly id: string;
  readonly name: string;
  readonly roles: readonly Role[];
  readonly addressRanges: readonly string[] | null;
  /** Set for a subscriber that is limited to one system. */
  readonly system?: string;
  readonly revoked: boolean;
  /** Accurate to a minute. */
  readonly lastUsedAt: Instant | null;
}

function summarise(client: Client, lastUsedAt: Instant | null): ClientSummary | undefined {
  if (client.status === 'unregistered') return undefined;
  const { id, name, roles, addressRanges, system } = client;
  const revoked = client.status === 'revoked';
  return { id, name, roles, addressRanges, system, revoked, lastUsedAt };
}

@SentBy('auditor')
export class GetClient extends PassledgerQuery<{ id: string }, ClientSummary> {}

@QueryHandler(GetClient)
export class GetClientHandler implements IQueryHandler<GetClient> {
  constructor(
    private readonly ledger: Ledger,
    private readonly access: AccessReader,
  ) {}

  async execute({ input: { id } }: GetClient): Promise<ClientSummary> {
    const lastUseOf = await this.access.lastClientUses();
    const summary = summarise((await this.ledger.load(clients, id)).state, await lastUseOf(id));
    if (!summary) throw new Refused(NO_SUCH_CLIENT.refusal);
    return summary;
  }
}

/** With `unusedSince`, the dormant ones: those that still work, and have not called since then. */
@SentBy('auditor')
export class ListClients extends PassledgerQuery<
  PageRequest & { unusedSince?: Instant },
  Page<ClientSummary>
> {}

@QueryHandler(ListClients)
export class ListClientsHandler implements IQueryHandler<ListClients> {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
    private readonly access: AccessReader,
  ) {}

  async execute({ input: { unusedSince, ...page } }: ListClients): Promise<Page<ClientSummary>> {
    const lastUseOf = await this.access.lastClientUses();
    return directoryPage(this, clients, page, async ({ state, stream }) => {
      const lastUsedAt = await lastUseOf(parseStream(stream).id);
      const isLeftOut =
        unusedSince !== undefined &&
        (state.status === 'revoked' || (lastUsedAt ?? '') >= unusedSince);
      return isLeftOut ? undefined : summarise(state, lastUsedAt);
    });
  }
}
