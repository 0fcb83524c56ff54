import { Query, QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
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
import type { Page, PageRequest } from '../page';
import { Projector } from '../projector';
import { directoryPage } from './directory-page';

export type SystemSummary = Omit<RegisteredSystem, 'status'>;

/** An owner sees only their own systems. */
function seenBy(actor: Actor, system: System): SystemSummary | undefined {
  if (system.status !== 'registered') return undefined;
  const { status, ...summary } = system;
  return holds(actor, 'auditor', 'viewer') || mayManage(actor, system) ? summary : undefined;
}

export class GetSystem extends Query<SystemSummary> {
  constructor(
    readonly actor: Actor,
    readonly name: string,
  ) {
    super();
  }
}

@QueryHandler(GetSystem)
export class GetSystemHandler implements IQueryHandler<GetSystem> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ actor, name }: GetSystem): Promise<SystemSummary> {
    const { state } = await this.ledger.load(systems, name);
    const summary = seenBy(actor, state);
    if (summary) return summary;
    throw new Refused((state.status === 'registered' ? NOT_THE_OWNER : NO_SUCH_SYSTEM).refusal);
  }
}

export class ListSystems extends Query<Page<SystemSummary>> {
  constructor(
    readonly actor: Actor,
    readonly page: PageRequest,
  ) {
    super();
  }
}

@QueryHandler(ListSystems)
export class ListSystemsHandler implements IQueryHandler<ListSystems> {
  constructor(
    readonly ledger: Ledger,
    readonly projector: Projector,
  ) {}

  execute({ actor, page }: ListSystems): Promise<Page<SystemSummary>> {
    return directoryPage(this, systems, page, ({ state }) => seenBy(actor, state));
  }
}
