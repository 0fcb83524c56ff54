import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { Hasher } from '@passledger/crypto';
import { Ledger } from '@passledger/ledger';
import { Projector } from '@passledger/projections';
import { Gauge, Registry } from 'prom-client';
import { measureProcess } from './process-metrics';
import { storeMetrics } from './store-metrics';

/** This instance's metrics, in Prometheus's format. No label takes its value from a request. */
@SentBy('viewer', 'auditor')
export class GetMetrics extends PassledgerQuery<object, string> {}

@QueryHandler(GetMetrics)
export class GetMetricsHandler implements IQueryHandler<GetMetrics> {
  private readonly readStore: () => Promise<void>;

  constructor(
    private readonly registry: Registry,
    hasher: Hasher,
    ledger: Ledger,
    projector: Projector,
  ) {
    measureProcess(this.registry);
    this.readStore = storeMetrics(this.registry, ledger, projector);
    new Gauge({
      name: 'passledger_hashing_queue_length',
      help: 'Hashes that wait for a thread.',
      registers: [this.registry],
      collect() {
        this.set(hasher.waiting);
      },
    });
  }

  async execute(): Promise<string> {
    await this.readStore();
    return this.registry.metrics();
  }
}
