import {
  applyDecorators,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { ApiBearerAuth, ApiExtension, ApiHeader, ApiOperation } from '@nestjs/swagger';
import type { MessageType } from '@passledger/bus';
import { accessOf, ROUTE_SPEC } from '@passledger/http';
import type { ApiSpec, RouteOptions } from './api-spec';
import { BearerGuard } from './bearer-guard';
import { IdempotencyInterceptor } from './idempotency-interceptor';
import { UnknownFieldsGuard } from './unknown-fields-guard';
type Method = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** Declares a route. Every route must use it, because its guard is what identifies the caller. */
export function Route(
  method: Method,
  path: string,
  sends: MessageType | null,
  status: number,
  summary: string,
  options: RouteOptions = {},
): MethodDecorator {
  const spec: ApiSpec = { ...options, sends };
  const access = accessOf(spec);
  const isKeyed = access !== 'anyone' && access !== 'probe';
  const takesKey =
    (isKeyed || spec.spendsLink === true) && method !== 'GET' && !spec.ignoresIdempotencyKey;
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(status),
    SetMetadata(ROUTE_SPEC, spec),
    UseGuards(BearerGuard, UnknownFieldsGuard),
    ApiOperation({ summary, description: `Access: ${[access].flat().join(', ')}.` }),
    ApiExtension('x-access', access),
    ...(isKeyed ? [ApiBearerAuth()] : []),
    // The interceptor is not global, because Nest's interceptors slow garbage collection.
    ...(takesKey
      ? [
          UseInterceptors(IdempotencyInterceptor),
          ApiHeader({ name: 'Idempotency-Key', required: false }),
        ]
      : []),
  );
}
