import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Bus, BusCaller, rolesOf, sendersOf, type MessageType } from '@passledger/bus';
import type { Session } from '@passledger/commands';
import type { Role } from '@passledger/domain';
import type { Context } from '@passledger/ledger';
import type { FastifyRequest } from 'fastify';

export interface RouteSpec {
  /** The route's command or query, which says who may call it. A health probe has none. */
  readonly sends: MessageType | null;
}

/** Failures of `anyone` count against the caller's address; a `probe` has none to count. */
export type Access = readonly Role[] | 'portal' | 'anyone' | 'probe';

export function accessOf({ sends }: RouteSpec): Access {
  if (!sends) return 'probe';
  if (sendersOf(sends).includes('anyone')) return 'anyone';
  return rolesOf(sends).length > 0 ? rolesOf(sends) : 'portal';
}

export const ROUTE_SPEC = Symbol('route spec');

// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- each door has its own
export function specOf<Spec extends RouteSpec>(execution: ExecutionContext): Spec {
  return Reflect.getMetadata(ROUTE_SPEC, execution.getHandler()) as Spec;
}

/** This depends only on the route, so it can be asked while the body is still being parsed. */
export function isForPage(request: FastifyRequest): boolean {
  return 'isPage' in request.routeOptions.config;
}

/** A request, once its door's guard has admitted it. */
export interface AdmittedRequest extends FastifyRequest {
  context: Context;
  bus: Bus;
  session?: Session;
}

export function requestOf(execution: ExecutionContext): AdmittedRequest {
  return execution.switchToHttp().getRequest();
}

export type Caller = BusCaller;

export function callerOf({ bus, context }: AdmittedRequest): Caller {
  return new BusCaller(bus, context);
}

export const Caller = createParamDecorator((_: unknown, execution) =>
  callerOf(requestOf(execution)),
);

export const PortalSession = createParamDecorator(
  (_: unknown, execution) => requestOf(execution).session,
);
