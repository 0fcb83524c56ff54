import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Sqlite } from '@passledger/storage';
import { alternate } from '../measure';
import { figure } from '../report';
import type { Run } from '../run';
import { rebuildOf, seedHistory, type Seeded } from '../seed/stores';

export async function rebuild(run: Run): Promise<void> {
  const { plan, report } = run;
  const seeded = await seedHistory(run, plan.events[1]);
  const peaks: number[] = [];
  const times = await alternate(plan.longRounds + 1, {
    bare: () => Promise.resolve(secondsToReadAndParse(seeded)),
    rebuild: async () => {
      const { seconds, peakMb } = await rebuildOf(run, seeded);
      peaks.push(peakMb);
      return seconds;
    },
  });
  const bare = report.samples(
    `Bare read and parse, ${figure(seeded.events)} rows`,
    's',
    times.bare,
  );
  const seconds = report.samples('passledger rebuild', 's', times.rebuild);
  report.atMost('rebuild', 'a bare read and parse', seconds / bare, 8);
  report.memory('rebuild', 'the command', peaks);
}

function secondsToReadAndParse({ dataDir, events }: Seeded): number {
  const start = performance.now();
  const database = new Sqlite(join(dataDir, 'ledger.db'), { readonly: true });
  const rows = database.prepare<[], { body: string }>('SELECT * FROM events ORDER BY position');
  let parsed = 0;
  for (const { body } of rows.iterate()) {
    if ((JSON.parse(body) as { type?: string }).type) parsed += 1;
  }
  database.close();
  assert.equal(parsed, events);
  return (performance.now() - start) / 1000;
}
