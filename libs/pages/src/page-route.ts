import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
  SetMetadata,
  UseGuards,
  UseInterceptors,
} from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { MessageType } from '@passledger/bus';
import type { Step } from '@passledger/domain';
import { requestOf, ROUTE_SPEC } from '@passledger/http';
import { CookieGuard, type PageSpec } from './cookie-guard';
import { Renderer } from './renderer';
import { fieldsOf } from './visit';

/** A route whose handler returns an `Answer`. See `PageSpec` for the parameters. */
export function PageRoute(
  method: 'GET' | 'POST',
  path: string,
  sends: MessageType,
  during: readonly Step[] = [],
): MethodDecorator {
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode(200),
    SetMetadata(ROUTE_SPEC, { sends, during } satisfies PageSpec),
    RouteConfig({ isPage: true }),
    UseGuards(CookieGuard),
    UseInterceptors(Renderer),
  );
}

/** The posted form, or for a GET the query. */
export const Fields = createParamDecorator((_: unknown, execution) =>
  fieldsOf(requestOf(execution)),
);
