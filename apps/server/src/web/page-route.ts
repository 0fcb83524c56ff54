import { applyDecorators, createParamDecorator, UseInterceptors } from '@nestjs/common';
import type { Step } from '@passledger/domain';
import type { FastifyRequest } from 'fastify';
import { Route } from '../http/route';
import type { Access } from '../http/route-spec';
import { Renderer } from './renderer';
import { fieldsOf } from './visit';

/** A route whose handler returns an `Answer`. See `PageSpec` for `during`. */
export function PageRoute(
  method: 'GET' | 'POST',
  path: string,
  access: Access,
  during: readonly Step[] = [],
): MethodDecorator {
  return applyDecorators(
    Route(method, path, {
      access,
      summary: 'A page',
      ignoresIdempotencyKey: true,
      page: { during },
    }),
    UseInterceptors(Renderer),
  );
}

/** The posted form, or for a GET the query. */
export const Fields = createParamDecorator((_: unknown, execution) =>
  fieldsOf(execution.switchToHttp().getRequest<FastifyRequest>()),
);
