import { alarms } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import { countWaitingNotifications, idsOf, type Projector } from '@passledger/projections';
import { withStoreTimeout } from '@passledger/storage';
import { countBacklogs } from '@passledger/webhooks';
import { Gauge, type Registry } from 'prom-client';
import { accountMetrics } from './account-metrics';
import { logMetrics } from './log-metrics';

/** Returns a function that refreshes the gauges. In an outage they keep their last values. */
export function storeMetrics(
  registry: Registry,
  ledger: Ledger,
  projector: Projector,
): () => Promise<void> {
  const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
    new Gauge({ name: `passledger_${name}`, help, labelNames, registers: [registry] });
  const up = gauge('store_up', '1 if the store and the projections answered this scrape.');
  const lag = gauge('projection_lag_seconds', 'Age of the oldest event not yet projected.');
  const mail = gauge('mail_waiting', 'Letters that are owed and not yet sent.');
  const backlog = gauge('webhook_waiting', 'Signals that a webhook has yet to deliver.', 'webhook');
  const alarmed = gauge('integrity_alarms', 'Streams in which damage has been found.');
  const readAccounts = accountMetrics(registry);
  const readLog = logMetrics(registry);

  const read = async (): Promise<void> => {
    // Measure the lag first, because any read brings the projections up to date.
    lag.set(await projector.lagSeconds(ledger.clock.now()));
    await projector.read((tables) => {
      mail.set(countWaitingNotifications(tables));
      alarmed.set(idsOf(tables, alarms).length);
      readAccounts(tables, ledger.clock.now());
      readLog(tables);
    });
    const backlogs = await countBacklogs(ledger, projector);
    backlog.reset();
    for (const [webhook, waiting] of backlogs) backlog.set({ webhook }, waiting);
  };
  return () =>
    withStoreTimeout(read()).then(
      () => up.set(1),
      () => up.set(0),
    );
}
