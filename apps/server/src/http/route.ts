import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
  type ExecutionContext,
} from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import {
  ApiBearerAuth,
  ApiExcludeEndpoint,
  ApiExtension,
  ApiHeader,
  ApiOperation,
} from '@nestjs/swagger';
import type { Session } from '@passledger/commands';
import type { Role, Step } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import type { FastifyRequest } from 'fastify';

/**
 * Who may call a route: staff roles (an administrator always may), a portal session, or anyone.
 * Failures of `anyone` count against the caller's address; a `probe` has none to count.
 */
export type Access = readonly Role[] | 'portal' | 'anyone' | 'probe';

export interface RouteSpec {
  readonly access: Access;
  readonly summary: string;
  readonly status?: number;
  /** It changes nothing that a repeat could double, or its answer must never be stored. */
  readonly ignoresIdempotencyKey?: boolean;
  /** Which replies a repeat gets again, if not all. After any other, it is carried out afresh. */
  readonly keepsReply?: (reply: never) => boolean;
  /** It spends the `token` in its body, which stands in for a caller to own an idempotency key. */
  readonly spendsLink?: boolean;
  /** While the store is away, a caller whose last request was admitted is admitted again. */
  readonly outlastsStore?: boolean;
  /** A page knows its caller by cookie alone and takes forms. The API does neither. */
  readonly page?: PageSpec;
}

export interface PageSpec {
  /** Clause 23: a session with steps pending is admitted only if its next step is one of these. */
  readonly during: readonly Step[];
}

export const ROUTE_SPEC = Symbol('route spec');

type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** The only way to declare a route: the guard refuses one that has no spec. */
export function Route(method: Method, path: string, spec: RouteSpec): MethodDecorator {
  const { access, summary, status = 200 } = spec;
  const isKeyed = access !== 'anyone' && access !== 'probe';
  const takesKey =
    (isKeyed || spec.spendsLink === true) && method !== 'GET' && !spec.ignoresIdempotencyKey;
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(status),
    SetMetadata(ROUTE_SPEC, { ...spec, ignoresIdempotencyKey: !takesKey }),
    ApiOperation({ summary, description: `Access: ${[access].flat().join(', ')}.` }),
    ApiExtension('x-access', access),
    ...(isKeyed ? [ApiBearerAuth()] : []),
    ...(takesKey ? [ApiHeader({ name: 'Idempotency-Key', required: false })] : []),
    ...(spec.page ? [ApiExcludeEndpoint(), RouteConfig({ isPage: true })] : []),
  );
}

export function specOf(execution: ExecutionContext): RouteSpec | undefined {
  return Reflect.getMetadata(ROUTE_SPEC, execution.getHandler()) as RouteSpec | undefined;
}

/** Known as soon as the route is, so also while the body is read. */
export function isForPage(request: FastifyRequest): boolean {
  return 'isPage' in request.routeOptions.config;
}

/** A request, once the guard has admitted it. */
export interface AdmittedRequest extends FastifyRequest {
  caller: Context;
  session?: Session;
}

function requestOf(execution: ExecutionContext): AdmittedRequest {
  return execution.switchToHttp().getRequest();
}

export const Caller = createParamDecorator((_: unknown, execution) => requestOf(execution).caller);
export const PortalSession = createParamDecorator(
  (_: unknown, execution) => requestOf(execution).session,
);
