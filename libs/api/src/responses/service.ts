import { PROBLEM_CODES, type ProblemDetails } from '@passledger/http';
import type { HealthController } from '../routes/health.controller';
import type { MetricsController } from '../routes/metrics.controller';
import {
  choice,
  file,
  instant,
  integer,
  list,
  object,
  optional,
  text,
  type Answers,
  type ShapeOf,
} from '../shapes';
import { violations } from './passwords';

export const PROBLEM: ShapeOf<ProblemDetails & { type: string; title: string; status: number }> =
  object(
    {
      type: text,
      title: text,
      status: integer,
      code: choice(PROBLEM_CODES),
      detail: text,
      field: optional(text),
      changeAllowedAt: optional(instant),
      pending: optional(list(text)),
      violations: optional(violations),
      retryAfterSeconds: optional(integer),
    },
    'Problem',
  );

export const HEALTH_ANSWERS: Answers<HealthController> = {
  live: object({ status: text }),
  ready: object({ status: text }),
};

export const METRICS_ANSWERS: Answers<MetricsController> = {
  getMetrics: file('text/plain'),
};
