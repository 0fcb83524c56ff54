import assert from 'node:assert/strict';
import { randomInt } from 'node:crypto';
import { compareRates } from '../compare-rates';
import { alternate, latenciesOf, median, millisecondsOf, percentile, rateOf } from '../measure';
import { accountName, accountNames, CALLERS, WARM_UP_TURNS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { rebuildOf, seedAccounts } from '../seed/stores';
import { bareSides } from '../sides/argon2';
import { LdapCallers } from '../sides/ldap-callers';
import { OpenLdap } from '../sides/openldap';
import { Service } from '../sides/service';

const BASE = 'dc=passledger';
const BINDERS = 50;
/** People whose `entryUUID` is read first, so that there are some to search by. */
const KNOWN = 2000;

type Finder = (attribute: 'uid' | 'mail' | 'entryUUID') => Promise<unknown>;

async function callersOf(service: Service): Promise<LdapCallers> {
  const client = { name: 'bench', roles: ['directory'] };
  const { id, key } = await service.call<{ id: string; key: string }>('/v1/clients', client);
  const callers = new LdapCallers(service.ldapUrl, `ou=people,${BASE}`);
  await callers.reader.bind(`cn=${id},ou=clients,${BASE}`, key);
  return callers;
}

export async function ldapBinds(run: Run): Promise<void> {
  const { plan, report } = run;
  const names = accountNames(BINDERS);
  const service = await Service.start(run);
  await service.enrol(names);
  const theirs = await OpenLdap.start(run, names);
  if (theirs) assert.deepEqual(await theirs.storedVariants(accountName(0)), ['argon2id']);
  const binding =
    (callers: LdapCallers) =>
    (seconds = plan.close.seconds): Promise<number> =>
      rateOf(seconds, CALLERS, (at) => callers.bind(at, accountName(randomInt(BINDERS))));

  const ours = binding(await callersOf(service));
  await alternate(WARM_UP_TURNS, { ours });
  const bare = await bareSides(plan.close.seconds);
  const times = await compareRates(run, {
    ...(theirs && { OpenLDAP: binding(theirs.callers) }),
    Passledger: ours,
    ...bare,
  });
  report.line(
    'Passledger, processor time',
    await service.processorTimeIn(() => ours(plan.seconds)),
  );
  if (theirs)
    report.atLeast('ldap', 'binds, against OpenLDAP', times('Passledger', 'OpenLDAP'), 1.5);
  else report.absent('ldap', 'OpenLDAP');
  const least = times('Passledger', ...Object.keys(bare));
  report.atLeast('ldap', 'binds, against the fastest bare Argon2id', least, 0.9);
}

export async function ldapSearches(run: Run): Promise<void> {
  const { plan, report } = run;
  const [few, many] = plan.accounts;
  const label = (server: string, count: number): string => `${server}, ${figure(count)} accounts`;
  const finders = new Map<string, Finder>();
  let largest: { service: Service; callers: LdapCallers } | undefined;
  for (const count of plan.accounts) {
    const seeded = await seedAccounts(run, count);
    await rebuildOf(run, seeded);
    const service = await Service.start(run, seeded.dataDir);
    largest = { service, callers: await callersOf(service) };
    finders.set(label('Passledger', count), await finderOf(largest.callers, count));
    const theirs = await OpenLdap.withPeople(run, count);
    if (theirs) finders.set(label('OpenLDAP', count), await finderOf(theirs.callers, count));
    else report.line(label('OpenLDAP', count), 'absent');
  }

  for (const attribute of ['uid', 'mail', 'entryUUID'] as const) {
    const turnOf = (find: Finder) => async (): Promise<number> =>
      median(await latenciesOf(plan.seconds / 4, () => find(attribute)));
    const sides = Object.fromEntries([...finders].map(([side, find]) => [side, turnOf(find)]));
    const times = new Map<string, number>();
    for (const [side, samples] of Object.entries(await alternate(plan.rounds, sides))) {
      times.set(side, report.samples(`By ${attribute}: ${side}`, 'ms', samples));
    }
    const ours = (count: number): number => times.get(label('Passledger', count)) ?? NaN;
    const what = `a search by ${attribute}, against ${figure(few)} accounts`;
    report.atMost('ldap', what, ours(many) / ours(few), 1.5);
  }

  assert.ok(largest);
  await readWhileBinding(run, largest.callers);
  report.memory('ldap', 'the service', [(await largest.service.stop()).peakMb]);
}

async function finderOf(callers: LdapCallers, count: number): Promise<Finder> {
  const known: [name: string, uuid: string][] = [];
  while (known.length < KNOWN) {
    const name = accountName(randomInt(count));
    known.push([name, await callers.find(name, 'uid', name)]);
  }
  return (attribute) => {
    if (attribute === 'entryUUID') {
      const [name, uuid] = known[randomInt(KNOWN)] ?? assert.fail();
      return callers.find(name, attribute, uuid);
    }
    const name = accountName(randomInt(count));
    return callers.find(name, attribute, attribute === 'uid' ? name : `${name}@example.edu`);
  };
}

async function readWhileBinding({ plan, report }: Run, callers: LdapCallers): Promise<void> {
  const count = plan.accounts[1] / 10;
  const bind = (): Promise<void> => callers.bind(0, accountName(1));
  await bind();
  const before = await latenciesOf(plan.seconds * 4, bind);
  const idle = report.samples('A bind', 'ms', before);

  const meanwhile: number[] = [];
  const reading = { ms: 0 };
  await Promise.all([
    millisecondsOf(() => callers.readInPages(count)).then((ms) => (reading.ms = ms)),
    (async () => {
      while (reading.ms === 0) meanwhile.push(await millisecondsOf(bind));
    })(),
  ]);
  report.line(`A paged read of ${figure(count)} people`, `${figure(reading.ms / 1000)} s`);
  report.samples('A bind meanwhile', 'ms', meanwhile);
  const p99 = percentile(meanwhile, 0.99);
  const p99Before = figure(percentile(before, 0.99));
  report.line('Its p99, before and meanwhile', `${p99Before} ms, ${figure(p99)} ms`);
  report.atMost('ldap', 'a bind during a paged read, p99 against the idle median', p99 / idle, 5);
}
