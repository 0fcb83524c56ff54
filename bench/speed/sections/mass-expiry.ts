import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { latenciesOf, median, millisecondsOf, percentile, rateOf } from '../measure';
import { CALLERS } from '../plan';
import { figure } from '../report';
import type { Run } from '../run';
import { seedChosenPasswords } from '../seed/stores';
import { Service } from '../sides/service';

/** Its password is set just before the amendment, and so outlives it. */
const SIGNING_IN = 'present';

/** Verifications while an amendment expires every other password at once. */
export async function massExpiry(run: Run): Promise<void> {
  const { plan, report } = run;
  const [, count] = plan.importedAccounts;
  const service = await Service.start(run, (await seedChosenPasswords(run, count)).dataDir);
  await service.enrol([SIGNING_IN]);
  const verify = (): Promise<void> => service.verify(SIGNING_IN);
  // This also waits for the name index, which would otherwise be built during the measurement.
  await service.call('/v1/accounts?search=nobody');

  const seconds = plan.rounds * plan.seconds;
  const measure = async (when: string): Promise<{ p95: number; rate: number }> => {
    const latencies = await latenciesOf(seconds, verify);
    const p95 = percentile(latencies, 0.95);
    report.line(
      `One caller ${when}`,
      `median ${figure(median(latencies))} ms, p95 ${figure(p95)} ms`,
    );
    const rate = await rateOf(seconds, CALLERS, verify);
    report.line(`${CALLERS} callers ${when}`, `${figure(rate)} a second`);
    return { p95, rate };
  };
  await rateOf(seconds, CALLERS, verify);
  const before = await measure('before');

  const start = performance.now();
  const amendment = { isApplied: false };
  const amending = amend(service, count).finally(() => (amendment.isApplied = true));
  let longest = 0;
  while (!amendment.isApplied) longest = Math.max(longest, await millisecondsOf(verify));
  await amending;
  report.line(
    'Amending, until the lists show it',
    `${figure((performance.now() - start) / 1000)} s`,
  );
  report.line('The slowest verification meanwhile', `${figure(longest)} ms`);

  const during = await measure('during the announcements');
  report.atMost('expiry', "one caller's p95", during.p95 / before.p95, 2);
  report.atLeast('expiry', 'verifications a second', during.rate / before.rate, 0.75);
  report.atMost('expiry', 'the slowest while amending, against that p95', longest / before.p95, 10);

  const announced = announcementCounter(service);
  const early = await announced();
  report.line('Announced by then', `${figure(early)} of ${figure(count)}`);
  const rest = await millisecondsOf(async () => {
    const giveUpAt = performance.now() + count * 20;
    while ((await announced()) < count && performance.now() < giveUpAt) await sleep(1000);
  });
  assert.equal(await announced(), count);
  report.line('The rest, with no one signing in', `${figure(rest / 1000)} s`);
  report.memory('expiry', 'the service', [(await service.stop()).peakMb]);
}

async function amend(service: Service, count: number): Promise<void> {
  const { affected } = await service.call<{ affected: { expiringAtOnce: number } }>(
    '/v1/policy/amendments',
    { changes: { maxAgeDays: 15 }, reachesExisting: true },
  );
  assert.equal(affected.expiringAtOnce, count);
  await service.call('/v1/accounts?limit=1');
}

/** Returns a function that counts the `PasswordExpired` events, reading only the new pages. */
function announcementCounter(service: Service): () => Promise<number> {
  let [inFullPages, cursor] = [0, ''];
  return async () => {
    for (;;) {
      const { items, next } = await service.call<{ items: unknown[]; next: string | null }>(
        `/v1/audit/events?type=PasswordExpired&limit=1000${cursor}`,
      );
      if (!next) return inFullPages + items.length;
      inFullPages += items.length;
      cursor = `&cursor=${next}`;
    }
  };
}
