import assert from 'node:assert/strict';
import { Clock, serviceContext, type Ledger } from '@passledger/ledger';
import { PROJECTIONS, Projector, Tables, trends as projection } from '@passledger/projections';
import { ListTrends, ListTrendsHandler } from '@passledger/queries';
import { alternate, median } from '../measure';
import { figure } from '../report';
import type { Run } from '../run';
import { withLedger } from '../seed/scribe';
import { seedHistory } from '../seed/stores';
import { seedYear } from '../seed/year';

const CALLS_IN_A_TURN = 20;

export async function trends(run: Run): Promise<void> {
  await timeRebuilds(run);
  await timeYears(run);
}

/** Processor time, in which other work on the machine does not count. */
async function processorMsOf(work: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function timeRebuilds(run: Run): Promise<void> {
  const { plan, report } = run;
  const { dataDir, events } = await seedHistory(run, plan.events[1]);
  const rebuild = (projections: typeof PROJECTIONS): Promise<number> =>
    withLedger(dataDir, new Clock(), async (ledger, folder) => {
      const path = folder.file('projections.db');
      Tables.remove(path);
      const projector = await Projector.open(path, projections, ledger);
      const milliseconds = await processorMsOf(() => projector.read(() => undefined));
      projector.close();
      return milliseconds / 1000;
    });
  const times = await alternate(plan.longRounds + 1, {
    others: () => rebuild(PROJECTIONS.filter((each) => each !== projection)),
    all: () => rebuild(PROJECTIONS),
  });
  const base = report.samples(
    `A rebuild of ${figure(events)} events, no trends`,
    's',
    times.others,
  );
  const cost = report.samples('The same with trends', 's', times.all);
  report.atMost('rebuild', 'with trends, against without', cost / base, 1.2);
}

/** In this process, since a running service would be busy announcing the year's expiries. */
async function timeYears(run: Run): Promise<void> {
  const { plan, report } = run;
  const [few, many] = plan.accounts;
  const times = await withYear(run, few, (small) =>
    withYear(run, many, async (large) => {
      // Until the code is compiled.
      await alternate(2, { small, large });
      return alternate(plan.rounds, { small, large });
    }),
  );
  const base = report.samples(`A year of days, ${figure(few)} accounts`, 'ms', times.small);
  const cost = report.samples(`A year of days, ${figure(many)} accounts`, 'ms', times.large);
  report.atMost('reads', `a year of trends, against ${figure(few)} accounts`, cost / base, 1.5);
}

/** Gives `work` a function that takes one turn at reading the year of this many accounts. */
async function withYear<T>(
  run: Run,
  accounts: number,
  work: (turn: () => Promise<number>) => Promise<T>,
): Promise<T> {
  const { dataDir } = await seedYear(run, accounts);
  return withLedger(dataDir, new Clock(), async (ledger, folder) => {
    const projector = await Projector.open(folder.file('projections.db'), PROJECTIONS, ledger);
    try {
      await projector.read(() => undefined);
      return await work(async () => {
        const latencies: number[] = [];
        while (latencies.length < CALLS_IN_A_TURN) {
          latencies.push(await processorMsOf(() => readYear(ledger, projector, accounts)));
        }
        return median(latencies);
      });
    } finally {
      projector.close();
    }
  });
}

async function readYear(ledger: Ledger, projector: Projector, accounts: number): Promise<void> {
  const query = new ListTrends(serviceContext(), { timeZone: 'Australia/Sydney', limit: 1000 });
  const { items } = await new ListTrendsHandler(ledger, projector).execute(query);
  assert.ok(items.length >= 365);
  assert.equal(items.at(-1)?.accounts.total, accounts);
  assert.ok(items.at(-2)?.accounts.byState.expired);
}
