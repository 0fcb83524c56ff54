import assert from 'node:assert/strict';
import { randomBytes, randomInt } from 'node:crypto';
import { compareRates } from '../compare-rates';
import { alternate, latenciesOf, median, rateOf } from '../measure';
import { accountName, accountNames, CALLERS, WARM_UP_TURNS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { bareSides } from '../sides/argon2';
import { delayed } from '../sides/delay';
import { OpenLdap } from '../sides/openldap';
import { Service } from '../sides/service';

const ACCOUNTS = 50;
const [SQLITE, EVENTSTOREDB, LDAP] = ['Passledger', 'Passledger on EventStoreDB', 'OpenLDAP'];

const DELAY_MS = 2;
const DELAYED = `${EVENTSTOREDB}, ${DELAY_MS} ms away`;

const anyAccount = (): string => accountName(randomInt(ACCOUNTS));

export async function verifications(run: Run): Promise<void> {
  const { plan, report } = run;
  const names = accountNames(ACCOUNTS);
  const sides: Record<string, () => Promise<number>> = {};
  const turnAt =
    (service: Service, seconds = plan.close.seconds) =>
    (): Promise<number> =>
      rateOf(seconds, CALLERS, () => service.verify(anyAccount()));

  const services = new Map<string, Service>();
  const serve = async (side: string, storeUrl?: string): Promise<void> => {
    const service = await Service.start(run, run.folder(), storeUrl);
    await service.enrol(names);
    const turn = turnAt(service);
    await alternate(WARM_UP_TURNS, { turn });
    sides[side] = turn;
    services.set(side, service);
  };
  await serve(SQLITE);
  const storeUrl = process.env.PASSLEDGER_TEST_STORE_URL;
  if (storeUrl) await serve(EVENTSTOREDB, withUnusedPrefix(storeUrl));
  const farUrl = storeUrl && (await delayed(run, storeUrl, DELAY_MS));
  if (farUrl) await serve(DELAYED, withUnusedPrefix(farUrl));

  const ldap = await OpenLdap.start(run, names);
  if (ldap) {
    assert.deepEqual(await ldap.storedVariants(anyAccount()), ['argon2id']);
    sides[LDAP] = () => rateOf(plan.close.seconds, CALLERS, (at) => ldap.verify(at, anyAccount()));
  }

  const bare = await bareSides(plan.close.seconds);
  const times = await compareRates(run, { ...sides, ...bare });
  if (ldap) report.atLeast('verifications', 'OpenLDAP', times(SQLITE, LDAP), 1.5);
  else report.absent('verifications', LDAP);
  const least = times(SQLITE, ...Object.keys(bare));
  report.atLeast('verifications', 'the fastest bare Argon2id', least, 0.9);
  const againstSqlite = (side: string): number => times(side, SQLITE);
  if (storeUrl) {
    report.atLeast(
      'verifications',
      'EventStoreDB, against SQLite',
      againstSqlite(EVENTSTOREDB),
      0.8,
    );
  } else report.line(EVENTSTOREDB, 'absent: PASSLEDGER_TEST_STORE_URL is not set');
  if (farUrl) report.line(`${DELAYED}, against SQLite`, `${figure(againstSqlite(DELAYED))} times`);

  for (const [side, service] of services) {
    report.line(
      `${side}, processor time`,
      await service.processorTimeIn(turnAt(service, plan.seconds)),
    );
    // With one caller, each read in series adds the delay once.
    const latencies = await latenciesOf(plan.seconds, () => service.verify(anyAccount()));
    report.line(`${side}, one caller`, `${figure(median(latencies))} ms`);
    const { peakMb } = await service.stop();
    if (side === SQLITE) report.memory('verifications', 'the service', [peakMb]);
    else report.line(`${side}, peak memory`, `${figure(peakMb)} MB`);
  }
}

/** A prefix of its own leaves whatever else is on that server alone. */
function withUnusedPrefix(url: string): string {
  const prefix = `bench.${randomBytes(6).toString('hex')}`;
  return `${url}${url.includes('?') ? '&' : '?'}streamPrefix=${prefix}`;
}
