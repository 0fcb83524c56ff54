import type { FastifyInstance } from 'fastify';
import { Histogram, type Registry } from 'prom-client';

export function measureRequests(registry: Registry, server: FastifyInstance): void {
  const durations = new Histogram({
    name: 'passledger_http_request_duration_seconds',
    help: 'Time from a request to its answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.001, 0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5],
    registers: [registry],
  });
  server.addHook('onResponse', ({ method, routeOptions: { url } }, reply, done) => {
    const where = url ? { method, route: url } : { method: 'other', route: 'unknown' };
    durations.observe({ ...where, status: reply.statusCode }, reply.elapsedTime / 1000);
    done();
  });
}
