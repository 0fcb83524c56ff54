import {
  alarms,
  clients,
  groups,
  parseStream,
  systems,
  webhooks,
  type Recorded,
} from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';

/** Which clients, systems, groups and webhooks exist, and which streams are damaged. */
export const directory: Projection = {
  name: 'directory',
  version: 2,
  schema: `
    CREATE TABLE directory (
      category TEXT NOT NULL, id TEXT NOT NULL, PRIMARY KEY (category, id)
    ) STRICT, WITHOUT ROWID;`,

  handlers: [
    on(clients, {
      ClientCreated: add,
      ignores: ['ClientAddressRangesSet', 'ClientRevoked', 'FailuresSpread'],
    }),
    on(systems, {
      SystemRegistered: add,
      ignores: ['SystemOwnerChanged', 'SystemRequirementsSet'],
    }),
    on(groups, {
      GroupCreated: add,
      GroupClosed: (tables, _, id) => tables.delete('directory', { category: 'group', id }),
      ignores: ['group-members', 'group-passwords', 'sign-ins'],
    }),
    on(webhooks, {
      WebhookCreated: add,
      WebhookRemoved: (tables, _, id) => tables.delete('directory', { category: 'webhook', id }),
      ignores: [
        'WebhookTestRequested',
        'WebhookSecretReplaced',
        'WebhookPaused',
        'WebhookResumed',
        'WebhookSignalSkipped',
        'WebhookReplayRequested',
      ],
    }),
    on(alarms, { IntegrityAlarmRaised: add }),
  ],
};

function add(tables: Tables, { stream }: Recorded, id: string): void {
  tables.run('REPLACE INTO directory VALUES (?, ?)', parseStream(stream).category, id);
}

/** The ids in one category that sort after `after`. A negative limit means no limit. */
export function idsOf(
  tables: Tables,
  { category }: { category: string },
  after = '',
  limit = -1,
): string[] {
  const sql = 'SELECT id FROM directory WHERE category = ? AND id > ? ORDER BY id LIMIT ? + 0';
  return tables.column(sql, category, after, limit);
}
