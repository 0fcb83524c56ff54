import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { groups } from '@passledger/domain';
import { groupsOfMember, type Page } from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

export interface OwnGroup {
  readonly name: string;
  readonly collected: boolean;
}

/** A member's view: it does not name the other members. */
@SentBy('owner')
export class ListOwnGroups extends PassledgerQuery<{ accountName: string }, Page<OwnGroup>> {}

@QueryHandler(ListOwnGroups)
export class ListOwnGroupsHandler extends ReadModelHandler<ListOwnGroups> {
  async execute({ input: { accountName } }: ListOwnGroups): Promise<Page<OwnGroup>> {
    const items: OwnGroup[] = [];
    for (const name of await this.projector.read((tables) => groupsOfMember(tables, accountName))) {
      const { state } = await this.ledger.load(groups, name);
      if (state.status !== 'open' || !state.password) continue;
      items.push({ name, collected: state.password.collectedBy.includes(accountName) });
    }
    return { items, next: null };
  }
}
