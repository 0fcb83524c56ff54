import { Controller, Header } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Caller } from '@passledger/http';
import { GetMetrics } from '@passledger/queries';
import { Registry } from 'prom-client';
import { Route } from '../route';

@ApiTags('Health')
@Controller('metrics')
export class MetricsController {
  @Route('GET', '', GetMetrics, 200, 'Read the metrics, in the text format of Prometheus', {
    outlastsStore: true,
  })
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  getMetrics(@Caller() caller: Caller): Promise<string> {
    return caller.send(GetMetrics, {});
  }
}
