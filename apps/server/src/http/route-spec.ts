import type { ExecutionContext } from '@nestjs/common';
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
