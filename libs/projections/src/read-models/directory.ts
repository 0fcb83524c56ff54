import { parseStream } from '@passledger/domain';
import type { Projection } from '../projection';
import type { Tables } from '../tables';

/** Which clients, systems and groups exist, and which streams are damaged. Their streams say the rest. */
export const directory: Projection = {
  name: 'directory',
  version: 1,
  schema: `
    CREATE TABLE directory (
      category TEXT NOT NULL, id TEXT NOT NULL, PRIMARY KEY (category, id)
    ) STRICT, WITHOUT ROWID;`,

  apply(tables, event, id): void {
    switch (event.type) {
      case 'ClientCreated':
      case 'SystemRegistered':
      case 'GroupCreated':
      case 'IntegrityAlarmRaised':
        return tables.run(
          'REPLACE INTO directory VALUES (?, ?)',
          parseStream(event.stream).category,
          id,
        );
      case 'GroupClosed':
        return tables.run(`DELETE FROM directory WHERE category = 'group' AND id = ?`, id);
    }
  },
};

/** In order, after the id `after`. A negative limit is none. */
export function idsOf(
  tables: Tables,
  { category }: { category: string },
  after = '',
  limit = -1,
): string[] {
  return tables
    .all<{ id: string }>(
      'SELECT id FROM directory WHERE category = ? AND id > ? ORDER BY id LIMIT ? + 0',
      category,
      after,
      limit,
    )
    .map(({ id }) => id);
}
