import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { CommandBus } from '@nestjs/cqrs';
import { Hasher } from '@passledger/crypto';
import { Ledger } from '@passledger/ledger';
import { Projector } from '@passledger/projections';
import type { FastifyInstance } from 'fastify';
import { Gauge, Registry } from 'prom-client';
import { measureProcess } from './process-metrics';
import { storeMetrics } from './store-metrics';
import { measureCommands, measureRequests } from './traffic-metrics';

/** This instance's metrics. No label takes its value from a request, so their number is fixed. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  private readonly readStore: () => Promise<void>;

  constructor(
    { httpAdapter }: HttpAdapterHost,
    commands: CommandBus,
    hasher: Hasher,
    ledger: Ledger,
    projector: Projector,
  ) {
    measureRequests(this.registry, httpAdapter.getInstance<FastifyInstance>());
    measureCommands(this.registry, commands);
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

  async scrape(): Promise<string> {
    await this.readStore();
    return this.registry.metrics();
  }
}
