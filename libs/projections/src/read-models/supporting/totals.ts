import { backups, checkpoints, type Instant } from '@passledger/domain';
import { on, type Projection } from '../../projection';
import type { Tables } from '../../tables';
import { tally } from '../../tally';

/**
 * What the metrics say of the whole log. The counts come from the log and not from the process, so
 * a restart loses none of them, and every instance gives the same.
 */
export const totals: Projection = {
  name: 'totals',
  version: 1,
  schema: `
    CREATE TABLE event_totals (type TEXT PRIMARY KEY, count INTEGER NOT NULL) STRICT, WITHOUT ROWID;
    CREATE TABLE safeguards (
      kind TEXT PRIMARY KEY, at TEXT NOT NULL, events INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;`,
  indexes: tally('reset_totals', 'resets', { kind: '$.kind', proof: `$.proof ->> 'type'` }),

  handlers: [
    on(backups, {
      BackupTaken: (tables, { data }) => note(tables, 'backup', data.takenAt, data.events),
      // The backup that was restored cannot hold the record of its own taking.
      BackupRestored: (tables, { data }) => note(tables, 'backup', data.takenAt, data.events),
    }),
    on(checkpoints, {
      CheckpointSigned: (tables, { data }) => note(tables, 'checkpoint', data.signedAt, data.count),
    }),
  ],

  applyBatch(tables, events): void {
    const counts = new Map<string, number>();
    for (const { type } of events) counts.set(type, (counts.get(type) ?? 0) + 1);
    for (const [type, count] of counts) {
      tables.run(
        'INSERT INTO event_totals VALUES (?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count',
        type,
        count,
      );
    }
  },
};

/** Backups that waited for the service to start may be recorded out of order. */
function note(tables: Tables, kind: 'backup' | 'checkpoint', at: Instant, events: number): void {
  tables.run(
    `INSERT INTO safeguards VALUES (?, ?, ?)
     ON CONFLICT DO UPDATE SET at = excluded.at, events = excluded.events WHERE excluded.at >= at`,
    kind,
    at,
    events,
  );
}
