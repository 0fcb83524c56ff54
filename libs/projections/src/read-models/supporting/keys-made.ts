import { clients, type KeyMade } from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';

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

  handlers: [
    on(clients, {
      ClientCreated(tables, { data, actor }, client) {
        if (actor.kind !== 'person') return;
        tables.run('REPLACE INTO keys_made VALUES (?, ?, ?)', client, data.name, actor.name);
      },
      ClientRevoked: (tables, _, client) => tables.delete('keys_made', { client }),
      ignores: ['ClientAddressRangesSet', 'FailuresSpread'],
    }),
  ],
};

export function keysMadeBy(tables: Tables, accountName: string): KeyMade[] {
  return tables.all(
    'SELECT client, name FROM keys_made WHERE maker = ? ORDER BY name LIMIT 1000',
    accountName,
  );
}
