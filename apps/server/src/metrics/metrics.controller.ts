import { Controller, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Registry } from 'prom-client';
import { Route } from '../http/route';
import { Metrics } from './metrics';

@ApiTags('Health')
@Controller('metrics')
export class MetricsController {
  constructor(private readonly metrics: Metrics) {}

  @Route('GET', '', {
    access: ['viewer', 'auditor'],
    outlastsStore: true,
    summary: 'Read the metrics, in the text format of Prometheus',
  })
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  getMetrics(): Promise<string> {
    return this.metrics.scrape();
  }
}
