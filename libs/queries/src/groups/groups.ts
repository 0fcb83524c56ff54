import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { expiryOf, groupNotOpen, groups, type Group, type Instant } from '@passledger/domain';
import { Ledger, Refused, type Loaded } from '@passledger/ledger';
import type { Page, PageRequest } from '@passledger/projections';
import { directoryPage } from '../directory-page';
import { ReadModelHandler } from '../read-model-handler';

export interface GroupSummary {
  readonly name: string;
  readonly justification: string;
  readonly members: readonly { accountName: string; collected: boolean }[];
  readonly password: { setAt: Instant | null; expiresAt: Instant | null };
}

async function summarise(ledger: Ledger, { state, stream }: Loaded<Group>): Promise<GroupSummary> {
  if (state.status !== 'open') throw new Refused(groupNotOpen(state).refusal);
  const { name, noteId, members, password } = state;
  return {
    name,
    justification: (await ledger.secrets.read('note', stream, noteId)).text,
    members: members.map((accountName) => ({
      accountName,
      collected: password?.collectedBy.includes(accountName) ?? false,
    })),
    password: {
      setAt: password?.setAt ?? null,
      expiresAt: password && expiryOf(password, await ledger.policies.history()),
    },
  };
}

@SentBy('security', 'auditor')
export class GetGroup extends PassledgerQuery<{ name: string }, GroupSummary> {}

@QueryHandler(GetGroup)
export class GetGroupHandler implements IQueryHandler<GetGroup> {
  constructor(private readonly ledger: Ledger) {}

  async execute({ input: { name } }: GetGroup): Promise<GroupSummary> {
    return summarise(this.ledger, await this.ledger.load(groups, name));
  }
}

@SentBy('security', 'auditor')
export class ListGroups extends PassledgerQuery<PageRequest, Page<GroupSummary>> {}

@QueryHandler(ListGroups)
export class ListGroupsHandler extends ReadModelHandler<ListGroups> {
  execute({ input: page }: ListGroups): Promise<Page<GroupSummary>> {
    return directoryPage(this, groups, page, (loaded) =>
      loaded.state.status === 'open' ? summarise(this.ledger, loaded) : undefined,
    );
  }
}
