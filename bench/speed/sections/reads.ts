import assert from 'node:assert/strict';
import { randomInt } from 'node:crypto';
import { alternate, latenciesOf, median, millisecondsOf, percentile, rateOf } from '../measure';
import { accountName, CALLERS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { rebuildOf, RESET_EVERY, seedAccounts } from '../seed/stores';
import { Service } from '../sides/service';

const PAGE = 50;

interface Site {
  readonly service: Service;
  readonly accounts: number;
  /** When the first reset happened, and the last that a full page follows. */
  readonly resets: readonly [number, number];
}

interface Items<Item = unknown> {
  readonly items: Item[];
}

const READS = {
  'an account': async ({ service, accounts }: Site): Promise<void> => {
    const name = accountName(randomInt(accounts));
    const account = await service.call<{ accountName: string }>(`/v1/accounts/${name}`);
    assert.equal(account.accountName, name);
  },
  'a page of the reset log': async ({ service, resets }: Site): Promise<void> => {
    const from = new Date(randomInt(...resets)).toISOString();
    const { items } = await service.call<Items>(`/v1/audit/resets?limit=${PAGE}&from=${from}`);
    assert.equal(items.length, PAGE);
  },
};

/** Filters that match nothing, so that no page fills early. Other requests wait meanwhile. */
const SEARCHES = [
  '/v1/accounts?state=expired',
  '/v1/accounts?state=revoked',
  '/v1/accounts?locked=true',
  '/v1/accounts?expiresBefore=2020-01-01T00:00:00Z',
  '/v1/audit/resets?kind=expired',
];

export async function reads(run: Run): Promise<void> {
  const { plan, report } = run;
  const [few, many] = plan.accounts;
  const [smallDir, largeDir] = [await prepare(run, few), await prepare(run, many)];
  const [small, large] = [await open(run, smallDir, few), await open(run, largeDir, many)];
  const turn = plan.seconds / 2;

  for (const [what, read] of Object.entries(READS)) {
    const times = (site: Site): Promise<number[]> => latenciesOf(turn, () => read(site));
    const rates: number[] = [];
    // Until the code is compiled.
    await alternate(2, { small: () => times(small), large: () => times(large) });
    const samples = await alternate(plan.rounds, {
      small: async () => median(await times(small)),
      large: async () => median(await times(large)),
      saturated: async () => {
        const verify = (): Promise<void> => large.service.verify(accountName(randomInt(many)));
        const [rate, latencies] = await Promise.all([rateOf(turn, CALLERS, verify), times(large)]);
        rates.push(rate);
        return percentile(latencies, 0.99);
      },
    });
    const base = report.samples(`Reading ${what}, ${figure(few)} accounts`, 'ms', samples.small);
    const idle = report.samples(`Reading ${what}, ${figure(many)} accounts`, 'ms', samples.large);
    const p99 = report.samples('The same while hashing is saturated, p99', 'ms', samples.saturated);
    report.samples('Verifications meanwhile', 'a second', rates);
    report.atMost('reads', `${what}, against ${figure(few)} accounts`, idle / base, 1.5);
    report.atMost('saturated', `${what}, p99 against the idle median`, p99 / idle, 10);
  }
  await timeSearches(run, large);
  report.memory('reads', 'the service', [(await large.service.stop()).peakMb]);
}

async function prepare(run: Run, accounts: number): Promise<string> {
  const seeded = await seedAccounts(run, accounts);
  await rebuildOf(run, seeded);
  return seeded.dataDir;
}

async function open(run: Run, dataDir: string, accounts: number): Promise<Site> {
  const start = performance.now();
  const service = await Service.start(run, dataDir);
  await service.verify(accountName(RESET_EVERY + 1));
  const seconds = figure((performance.now() - start) / 1000);
  run.report.line(`From start to a verification, ${figure(accounts)} accounts`, `${seconds} s`);

  const timeOf = async (query: string): Promise<number> => {
    const { items } = await service.call<Items<{ occurredAt: string }>>(
      `/v1/audit/resets?${query}`,
    );
    return Date.parse(items.at(-1)?.occurredAt ?? '');
  };
  const resets = [await timeOf('limit=1'), await timeOf(`limit=${PAGE}&order=newest`)] as const;
  return { service, accounts, resets };
}

async function timeSearches({ plan, report }: Run, { service, accounts }: Site): Promise<void> {
  const time = async (path: string, check: (answer: never) => void): Promise<void> => {
    const { times } = await alternate(plan.rounds, {
      times: () => millisecondsOf(async () => check(await service.call<never>(path))),
    });
    report.samples(path, 'ms', times);
  };
  await time('/v1/dashboard', (dashboard: { accounts: { total: number } }) =>
    assert.equal(dashboard.accounts.total, accounts),
  );
  await time('/v1/accounts?state=active', ({ items }: Items) => assert.equal(items.length, 100));
  for (const path of SEARCHES) await time(path, ({ items }: Items) => assert.deepEqual(items, []));
}
