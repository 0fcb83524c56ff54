import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  holds,
  mayManage,
  NO_SUCH_SYSTEM,
  NOT_THE_OWNER,
  systems,
  type Actor,
  type RegisteredSystem,
  type System,
} from '@passledger/domain';
import { Ledger, Refused } from '@passledger/ledger';
import type { Page, PageRequest } from '@passledger/projections';
import { listAccounts } from '../accounts/list-accounts';
import { directoryPage } from '../directory-page';
import { ReadModelHandler } from '../read-model-handler';

export type SystemSummary = Omit<RegisteredSystem, 'status'>;

/** An owner sees only their own systems. */
function seenBy(actor: Actor, system: System): SystemSummary | undefined {
  if (system.status !== 'registered') return undefined;
  const { status, ...summary } = system;
  return holds(actor, 'auditor', 'viewer') || mayManage(actor, system) ? summary : undefined;
}

async function systemFor(ledger: Ledger, actor: Actor, name: string): Promise<SystemSummary> {
  const { state } = await ledger.load(systems, name);
  const summary = seenBy(actor, state);
  if (summary) return summary;
  throw new Refused((state.status === 'registered' ? NOT_THE_OWNER : NO_SUCH_SYSTEM).refusal);
}

@SentBy('system-owner', 'auditor', 'viewer')
export class GetSystem extends PassledgerQuery<{ name: string }, SystemSummary> {}

@QueryHandler(GetSystem)
export class GetSystemHandler implements IQueryHandler<GetSystem> {
  constructor(private readonly ledger: Ledger) {}

  execute({ context, input }: GetSystem): Promise<SystemSummary> {
    return systemFor(this.ledger, context.actor, input.name);
  }
}

@SentBy('system-owner', 'auditor', 'viewer')
export class ListSystemAccounts extends PassledgerQuery<
  PageRequest & { name: string },
  Page<{ accountName: string }>
> {}

@QueryHandler(ListSystemAccounts)
export class ListSystemAccountsHandler extends ReadModelHandler<ListSystemAccounts> {
  async execute({
    context,
    input: { name, ...page },
  }: ListSystemAccounts): Promise<Page<{ accountName: string }>> {
    await systemFor(this.ledger, context.actor, name);
    const { items, next } = await listAccounts(this, { ...page, system: name });
    return { items: items.map(({ accountName }) => ({ accountName })), next };
  }
}

@SentBy('system-owner', 'auditor', 'viewer')
export class ListSystems extends PassledgerQuery<PageRequest, Page<SystemSummary>> {}

@QueryHandler(ListSystems)
export class ListSystemsHandler extends ReadModelHandler<ListSystems> {
  execute({ context: { actor }, input: page }: ListSystems): Promise<Page<SystemSummary>> {
    return directoryPage(this, systems, page, ({ state }) => seenBy(actor, state));
  }
}
