import { Controller, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller, HttpController } from '@passledger/http';
import type { Context } from '@passledger/ledger';
import { GetMetrics } from '@passledger/projections';
import { Registry } from 'prom-client';
import { Route } from '../route';

@ApiTags('Health')
@Controller('metrics')
export class MetricsController extends HttpController {
  @Route('GET', '', {
    sends: GetMetrics,
    outlastsStore: true,
    summary: 'Read the metrics, in the text format of Prometheus',
  })
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  getMetrics(@Caller() context: Context): Promise<string> {
    return this.bus.send(new GetMetrics(context, {}));
  }
}
