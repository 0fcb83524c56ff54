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
import type { Session } from '@passledger/commands';
import type { Step } from '@passledger/domain';
import { callerOf, requestOf, ROUTE_SPEC, type Caller, type Form } from '@passledger/http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { CookieGuard, type PageSpec } from './cookie-guard';
import { ActsOnce } from './forms/acts-once';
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
    UseInterceptors(Renderer, ActsOnce),
  );
}

/** What a page's handler is called with, apart from the parameters in its path. */
export interface Call {
  readonly caller: Caller;
  /** Only a route that needs a signed-in person may rely on this. */
  readonly session: Session;
  /** The posted form, or for a GET the query. */
  readonly form: Form;
  readonly request: FastifyRequest;
  readonly reply: FastifyReply;
}

export const Call = createParamDecorator((_: unknown, execution) => {
  const request = requestOf(execution);
  const reply = execution.switchToHttp().getResponse<FastifyReply>();
  const { session } = request;
  return { caller: callerOf(request), session, form: fieldsOf(request), request, reply };
});
