import { FastifyAdapter } from '@nestjs/platform-fastify';
import { errorCodes, fastify, type FastifyReply, type FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import { withoutPorts } from './addresses';
import { answerClientError, MAX_HEADER_BYTES } from './client-error';
import { FailureLimiter } from './failure-limiter';
import { Form } from './form';
import { MAX_BODY_BYTES, parseJsonBody } from './json-body';
import { problemOf } from './problem';
import { sendProblem } from './problem-filter';
import { measureRequests } from './request-metrics';
import { isForPage, type AdmittedRequest } from './route-spec';
import { securityHeaders } from './security-headers';
import type { HttpSettings } from './settings';

/** The HTTP server, with its limits, its body parsers and its request log. */
export function createAdapter(
  settings: HttpSettings,
  limiter: FailureLimiter,
  registry: Registry,
  logger: Logger,
): FastifyAdapter {
  // Left to itself, Nest would make the server with the older fastify that it pins, which has
  // published faults. Our `overrides` removes that copy only in a checkout, not in an installed package.
  const server = fastify({
    bodyLimit: MAX_BODY_BYTES,
    trustProxy: settings.trustedProxies.length > 0 && [...settings.trustedProxies],
    // A request that reaches us while we stop is answered, and its connection closed.
    return503OnClosing: false,
    requestTimeout: 15_000,
    connectionTimeout: 60_000,
    keepAliveTimeout: settings.keepAliveSeconds * 1000,
    http: {
      headersTimeout: 10_000,
      maxHeaderSize: MAX_HEADER_BYTES,
      connectionsCheckingInterval: 1000,
    },
    clientErrorHandler: answerClientError,
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) =>
      sendProblem(reply, problemOf(error)),
  });
  const adapter = new FastifyAdapter(server);

  server.removeAllContentTypeParsers();
  const accept = (type: string, parse: (body: Buffer, request: FastifyRequest) => object): void => {
    server.addContentTypeParser(type, { parseAs: 'buffer' }, (request, body: Buffer, done) => {
      try {
        done(null, parse(body, request));
      } catch (error) {
        done(error as Error);
      }
    });
  };
  accept('application/json', parseJsonBody);
  accept('application/x-www-form-urlencoded', (body, request) => {
    // Another site can make a browser post a form, so the API never reads one.
    if (isForPage(request) || request.is404) return Form.parse(body);
    throw new errorCodes.FST_ERR_CTP_INVALID_MEDIA_TYPE();
  });

  server.addHook('onRequest', ({ raw: { headers } }, _, done) => {
    const hops = headers['x-forwarded-for'];
    if (typeof hops === 'string') headers['x-forwarded-for'] = withoutPorts(hops);
    done();
  });
  server.addHook('onSend', (request, reply, payload, done) => {
    limiter.answered(request, reply.statusCode);
    if (!reply.hasHeader('cache-control')) reply.header('cache-control', 'no-store');
    reply.headers(securityHeaders(request.routeOptions.url));
    done(null, payload);
  });
  server.addHook('onResponse', (request, reply, done) => {
    const { context } = request as Partial<AdmittedRequest>;
    // Log the route's pattern and never the URL, which may hold a link's token.
    const route = request.routeOptions.url ?? 'unknown';
    logger[route.startsWith('/health/') ? 'debug' : 'info'](
      {
        method: request.method,
        route,
        status: reply.statusCode,
        ms: Math.round(reply.elapsedTime),
        address: request.ip,
        caller: context?.actor.name,
        correlationId: context?.correlationId,
      },
      'Request',
    );
    done();
  });
  measureRequests(registry, server);
  return adapter;
}
