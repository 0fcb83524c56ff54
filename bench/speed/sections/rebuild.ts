import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Clock } from '@passledger/ledger';
import { PROJECTIONS, Projector, Tables } from '@passledger/projections';
import { Sqlite } from '@passledger/storage';
import { alternate, millisecondsOf } from '../measure';
import { figure } from '../report';
import type { Run } from '../run';
import { withLedger } from '../seed/scribe';
import { rebuildOf, seedHistory, type Seeded } from '../seed/stores';

export async function rebuild(run: Run): Promise<void> {
  const { plan, report } = run;
  const seeded = await seedHistory(run, plan.events[1]);
  const indexTimes: number[] = [];
  const times = await alternate(plan.longRounds + 1, {
    bare: () => Promise.resolve(secondsToReadAndParse(seeded)),
    events: async () => {
      const { events, index } = await secondsOfEachPart(seeded);
      indexTimes.push(index);
      return events;
    },
  });
  const bare = report.samples(
    `Bare read and parse, ${figure(seeded.events)} rows`,
    's',
    times.bare,
  );
  const seconds = report.samples('The read models, from the events', 's', times.events);
  report.samples('The name index, from the vault', 's', indexTimes);
  report.atMost('rebuild', 'a bare read and parse', seconds / bare, 4);
  const whole = await rebuildOf(run, seeded);
  report.line('passledger rebuild, from start to exit', `${figure(whole.seconds)} s`);
  report.memory('rebuild', 'the command', [whole.peakMb]);
}

/** What `passledger rebuild` does, in this process, where its two parts can be told apart. */
function secondsOfEachPart({ dataDir }: Seeded): Promise<{ events: number; index: number }> {
  return withLedger(dataDir, new Clock(), async (ledger, folder) => {
    const path = folder.file('projections.db');
    Tables.remove(path);
    const projector = await Projector.open(path, PROJECTIONS, ledger);
    try {
      const events = await millisecondsOf(() => projector.read(() => undefined));
      const index = await millisecondsOf(() => projector.catchUp());
      return { events: events / 1000, index: index / 1000 };
    } finally {
      projector.close();
    }
  });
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
