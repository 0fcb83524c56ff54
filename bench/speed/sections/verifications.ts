import assert from 'node:assert/strict';
import { randomBytes, randomInt } from 'node:crypto';
import { alternate, rateOf } from '../measure';
import { accountName, accountNames, CALLERS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { bareSides } from '../sides/argon2';
import { OpenLdap } from '../sides/openldap';
import { Service } from '../sides/service';

const ACCOUNTS = 50;
const [SQLITE, EVENTSTOREDB, LDAP] = ['Passledger', 'Passledger on EventStoreDB', 'OpenLDAP'];

const anyAccount = (): string => accountName(randomInt(ACCOUNTS));

export async function verifications(run: Run): Promise<void> {
  const { plan, report } = run;
  const names = accountNames(ACCOUNTS);
  const sides: Record<string, () => Promise<number>> = {};

  const serve = async (side: string, storeUrl?: string): Promise<Service> => {
    const service = await Service.start(run, run.folder(), storeUrl);
    await service.enrol(names);
    sides[side] = () => rateOf(plan.seconds, CALLERS, () => service.verify(anyAccount()));
    return service;
  };
  const service = await serve(SQLITE);
  const storeUrl = unusedStoreUrl();
  const onEventStoreDb = storeUrl && (await serve(EVENTSTOREDB, storeUrl));

  const ldap = await OpenLdap.start(run, names);
  if (ldap) {
    assert.deepEqual(await ldap.storedVariants(anyAccount()), ['argon2id']);
    sides[LDAP] = () => rateOf(plan.seconds, CALLERS, (at) => ldap.verify(at, anyAccount()));
  }

  Object.assign(sides, await bareSides(plan.seconds));

  const rates = new Map<string, number>();
  for (const [side, samples] of Object.entries(await alternate(plan.rounds, sides))) {
    rates.set(side, report.samples(side, 'a second', samples));
  }
  const ours = rates.get(SQLITE) ?? NaN;
  const bare = [...rates].filter(([side]) => side.startsWith('Bare')).map(([, rate]) => rate);
  if (ldap) report.atLeast('verifications', 'OpenLDAP', ours / (rates.get(LDAP) ?? NaN), 1.5);
  else report.absent('verifications', LDAP);
  report.atLeast('verifications', 'the fastest bare Argon2id', ours / Math.max(...bare), 0.85);
  report.memory('verifications', 'the service', [(await service.stop()).peakMb]);
  report.line(
    `${EVENTSTOREDB}, peak memory`,
    onEventStoreDb
      ? `${figure((await onEventStoreDb.stop()).peakMb)} MB`
      : 'absent: PASSLEDGER_TEST_STORE_URL is not set',
  );
}

/** A prefix of its own leaves whatever else is on that server alone. */
function unusedStoreUrl(): string | undefined {
  const url = process.env.PASSLEDGER_TEST_STORE_URL;
  const prefix = `bench.${randomBytes(6).toString('hex')}`;
  return url && `${url}${url.includes('?') ? '&' : '?'}streamPrefix=${prefix}`;
}
