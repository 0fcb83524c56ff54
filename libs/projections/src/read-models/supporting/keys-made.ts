import { clients, type KeyMade } from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';

/** The working API keys, and who made each. Whoever stole a maker's password may hold their keys. */
export const keysMade: Projection = {
  name: 'keys-made',
  version: 2,
  schema: `
    CREATE TABLE keys_made (
      client TEXT PRIMARY KEY, name TEXT NOT NULL, maker TEXT, is_admin INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;
    CREATE INDEX keys_by_maker ON keys_made (maker);`,

  handlers: [
    on(clients, {
      ClientCreated(tables, { data, actor }, client) {
        const maker = actor.kind === 'person' ? actor.name : null;
        const isAdmin = Number(data.roles.includes('admin'));
        tables.run('REPLACE INTO keys_made VALUES (?, ?, ?, ?)', client, data.name, maker, isAdmin);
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
