import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { inRanges } from '@passledger/bus';
import { ApiKeys, Sessions } from '@passledger/commands';
import type { Actor } from '@passledger/domain';
import {
  RequestAuthorizer,
  Problem,
  requestOf,
  specOf,
  type AdmittedRequest,
  type RouteSpec,
} from '@passledger/http';
import type { ApiSpec } from './api-spec';
import { OutageAuthCache } from './outage-auth-cache';

/** Authenticates a caller by an API key or a portal token. */
@Injectable()
export class BearerGuard implements CanActivate {
  private readonly outageCache = new OutageAuthCache();

  constructor(
    private readonly keys: ApiKeys,
    private readonly sessions: Sessions,
    private readonly authorizer: RequestAuthorizer,
  ) {}

  async canActivate(execution: ExecutionContext): Promise<boolean> {
    const [request, spec] = [requestOf(execution), specOf<ApiSpec>(execution)];
    const admission = this.admit(request, spec);
    await (spec.outlastsStore ? this.outageCache.admit(request, admission) : admission);
    return true;
  }

  /** Throws, or sets the request's caller. */
  admit(request: AdmittedRequest, spec: RouteSpec): Promise<void> {
    return this.authorizer.admit(request, spec, () => this.identify(request, spec));
  }

  private async identify(request: AdmittedRequest, spec: RouteSpec): Promise<Actor> {
    const token = /^Bearer +(\S{1,200})$/i.exec(request.headers.authorization ?? '')?.[1];
    if (token && Sessions.isToken(token)) {
      const session = await this.sessions.find(token);
      request.session = session?.byCookie ? undefined : session;
      if (request.session) return request.session.actor;
    } else if (token) {
      const client = await this.keys.find(token);
      if (client?.addressRanges && !inRanges(request.ip, client.addressRanges)) {
        this.authorizer.recordRefusal(request, spec, client.actor);
        throw new Problem({
          code: 'forbidden',
          detail: 'This client may not call from your address.',
        });
      }
      if (client) return client.actor;
    }
    const detail = 'The API key or portal token is missing, wrong or no longer valid.';
    throw new Problem({ code: 'invalid-credentials', detail });
  }
}
