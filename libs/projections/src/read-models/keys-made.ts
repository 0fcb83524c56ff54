import type { KeyMade } from '@passledger/domain';
import type { Projection } from '../projection';
import { Tables } from '../tables';

/** The working API keys that each person made: whoever stole their password may hold these. */
export const keysMade: Projection = {
  name: 'keys-made',
  version: 1,
  schema: `
    CREATE TABLE keys_made (
      client TEXT PRIMARY KEY,
      name TEXT NOT NULL,
      maker TEXT NOT NULL
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX keys_by_maker ON keys_made (maker);`,

  apply(tables, event, id): void {
    if (event.type === 'ClientRevoked') tables.run('DELETE FROM keys_made WHERE client = ?', id);
    if (event.type === 'ClientCreated' && event.actor.kind === 'person') {
      tables.run('REPLACE INTO keys_made VALUES (?, ?, ?)', id, event.data.name, event.actor.name);
    }
  },
};

export function keysMadeBy(tables: Tables, accountName: string): KeyMade[] {
  return tables.all(
    'SELECT client, name FROM keys_made WHERE maker = ? ORDER BY name LIMIT 1000',
    accountName,
  );
}
