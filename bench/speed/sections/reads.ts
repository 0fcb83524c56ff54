import assert from 'node:assert/strict';
import { randomInt } from 'node:crypto';
import { alternate, latenciesOf, median, millisecondsOf, percentile, rateOf } from '../measure';
import { accountName, CALLERS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { personOf } from '../seed/names';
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

/** Filters that match nothing, so that no page fills early. */
const NARROW_FILTERS = [
  'state=expired',
  'state=revoked',
  'locked=true',
  'suspended=true',
  'compromised=true',
  'ended=true',
  'role=helpdesk',
  'expiresBefore=2020-01-01T00:00:00Z',
  'state=active&locked=true',
];

/** What a help desk types to find this account's owner. */
const SEARCHES: Record<string, (name: string) => string> = {
  'a mail address': (name) => `${name}@example.edu`,
  'a family name': (name) => personOf(name).familyName,
  'a whole name': (name) => Object.values(personOf(name)).join(' '),
};

const SEARCH_LIMIT_MS = 50;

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
  await timeOverviews(run, small, large);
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

async function timeOverviews({ plan, report }: Run, small: Site, large: Site): Promise<void> {
  const compare = async (
    path: string,
    check: (answer: never, site: Site) => void,
  ): Promise<void> => {
    const time = async (site: Site): Promise<number> =>
      median(
        await latenciesOf(plan.seconds / 10, async () =>
          check(await site.service.call<never>(path), site),
        ),
      );
    const times = await alternate(plan.rounds, {
      small: () => time(small),
      large: () => time(large),
    });
    const base = report.samples(`${path}, ${figure(small.accounts)}`, 'ms', times.small);
    const cost = report.samples(`${path}, ${figure(large.accounts)}`, 'ms', times.large);
    report.atMost('reads', `${path}, against ${figure(small.accounts)} accounts`, cost / base, 3);
  };
  await compare('/v1/dashboard', (dashboard: { accounts: { total: number } }, { accounts }) =>
    assert.equal(dashboard.accounts.total, accounts),
  );
  await compare('/v1/accounts?state=active', ({ items }: Items) => assert.equal(items.length, 100));
  for (const filter of NARROW_FILTERS) {
    await compare(`/v1/accounts?${filter}`, ({ items }: Items) => assert.deepEqual(items, []));
  }
  const { resets } = await alternate(plan.rounds, {
    resets: () => millisecondsOf(() => large.service.call('/v1/audit/resets?kind=expired')),
  });
  report.samples('/v1/audit/resets?kind=expired', 'ms', resets);
}

async function timeSearches({ plan, report }: Run, { service, accounts }: Site): Promise<void> {
  const search = (text: string): Promise<Items> =>
    service.call<Items>(`/v1/accounts?search=${encodeURIComponent(text)}`);
  const time = async (what: string, work: () => Promise<void>): Promise<void> => {
    const { p95 } = await alternate(plan.rounds, {
      p95: async () => percentile(await latenciesOf(plan.seconds / 5, work), 0.95),
    });
    const cost = report.samples(`Finding ${what}, p95`, 'ms', p95);
    report.atMost(
      'reads',
      `finding ${what}, against ${SEARCH_LIMIT_MS} ms`,
      cost / SEARCH_LIMIT_MS,
      1,
    );
  };
  for (const [what, textOf] of Object.entries(SEARCHES)) {
    await time(what, async () => {
      const { items } = await search(textOf(accountName(randomInt(accounts))));
      assert.notEqual(items.length, 0);
    });
  }
  await time('two common names that no one shares', async () =>
    assert.deepEqual((await search('王 李')).items, []),
  );
}
