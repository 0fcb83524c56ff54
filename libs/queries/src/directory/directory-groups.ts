import { setImmediate } from 'node:timers/promises';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { systems } from '@passledger/domain';
import { idsOf, Projector, type Tables } from '@passledger/projections';

export interface AccessGroup {
  readonly name: string;
  /** Its first member, which shows that it has any, and those among the people asked about. */
  readonly members: string[];
}

/** For each registered system, or `only` one, those who have been granted access to it. */
@SentBy('directory')
export class ListAccessGroups extends PassledgerQuery<
  { only?: string; among: readonly string[] },
  AccessGroup[]
> {}

@QueryHandler(ListAccessGroups)
export class ListAccessGroupsHandler implements IQueryHandler<ListAccessGroups> {
  constructor(private readonly projector: Projector) {}

  execute({ input: { only, among } }: ListAccessGroups): Promise<AccessGroup[]> {
    return this.projector.read((tables) => {
      const grants = tables.all<{ system: string; account: string }>(
        'SELECT system, account FROM system_access WHERE account IN (SELECT value FROM json_each(?))',
        JSON.stringify(among),
      );
      return idsOf(tables, systems)
        .filter((name) => name === (only ?? name))
        .map((name) => {
          const asked = grants
            .filter(({ system }) => system === name)
            .map(({ account }) => account);
          return { name, members: [...new Set([...membersOf(tables, name, '', 1), ...asked])] };
        });
    });
  }
}

/** The first members of one group, by name. */
@SentBy('directory')
export class ListAccessGroupMembers extends PassledgerQuery<
  { system: string; limit: number },
  string[]
> {}

/** Reading this many members takes a few milliseconds, and then other requests get their turn. */
const STRETCH = 5000;

@QueryHandler(ListAccessGroupMembers)
export class ListAccessGroupMembersHandler implements IQueryHandler<ListAccessGroupMembers> {
  constructor(private readonly projector: Projector) {}

  async execute({ input: { system, limit } }: ListAccessGroupMembers): Promise<string[]> {
    const members: string[] = [];
    for (;;) {
      const size = Math.min(STRETCH, limit - members.length);
      const after = members.at(-1) ?? '';
      const more = await this.projector.read((tables) => membersOf(tables, system, after, size));
      members.push(...more);
      if (more.length < STRETCH) return members;
      await setImmediate();
    }
  }
}

function membersOf(tables: Tables, system: string, after: string, limit: number): string[] {
  const sql =
    'SELECT account FROM system_access WHERE system = ? AND account > ? ORDER BY 1 LIMIT ? + 0';
  return tables.column(sql, system, after, limit);
}
