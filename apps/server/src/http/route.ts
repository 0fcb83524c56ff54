import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
  UseInterceptors,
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
import { Idempotency } from './idempotency';
import { ROUTE_SPEC, type AdmittedRequest, type RouteSpec } from './route-spec';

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
    SetMetadata(ROUTE_SPEC, spec),
    ApiOperation({ summary, description: `Access: ${[access].flat().join(', ')}.` }),
    ApiExtension('x-access', access),
    ...(isKeyed ? [ApiBearerAuth()] : []),
    // Not global: Nest's interceptors make a request's garbage long-lived, and collecting it slow.
    ...(takesKey
      ? [UseInterceptors(Idempotency), ApiHeader({ name: 'Idempotency-Key', required: false })]
      : []),
    ...(spec.page ? [ApiExcludeEndpoint(), RouteConfig({ isPage: true })] : []),
  );
}

function requestOf(execution: ExecutionContext): AdmittedRequest {
  return execution.switchToHttp().getRequest();
}

export const Caller = createParamDecorator((_: unknown, execution) => requestOf(execution).caller);
export const PortalSession = createParamDecorator(
  (_: unknown, execution) => requestOf(execution).session,
);
