import { Injectable } from '@nestjs/common';
import { Bus, forbidden, maySend } from '@passledger/bus';
import type { Actor } from '@passledger/domain';
import { anonymousContext, contextOfActor } from '@passledger/ledger';
import { FailureLimiter } from './failure-limiter';
import { accessOf, type AdmittedRequest, type RouteSpec } from './route-spec';

/** Identifies a request's caller, and refuses one who lacks the role before input is validated. */
@Injectable()
export class RequestAuthorizer {
  constructor(
    private readonly limiter: FailureLimiter,
    private readonly bus: Bus,
  ) {}

  /** `identify` authenticates the caller in the door's own way, and throws if it cannot. */
  async admit(
    request: AdmittedRequest,
    spec: RouteSpec,
    identify: () => Promise<Actor>,
  ): Promise<void> {
    const { sends } = spec;
    request.bus = this.bus;
    const access = accessOf(spec);
    if (!sends || access === 'anyone') {
      if (sends) await this.limiter.watch(request);
      request.context = { ...anonymousContext(), address: request.ip };
      return;
    }
    const actor = await identify().catch((error: unknown) => {
      // A session that is refused for its pending steps is still named in the request log.
      if (request.session) setActor(request, request.session.actor);
      throw error;
    });
    if (access === 'portal' ? !request.session : !maySend(actor, sends)) {
      this.recordRefusal(request, spec, actor);
      throw forbidden(sends);
    }
    setActor(request, actor);
  }

  /** Names a known caller who is being refused, in the request log and the access record. */
  recordRefusal(request: AdmittedRequest, { sends }: RouteSpec, actor: Actor): void {
    setActor(request, actor);
    if (sends) this.bus.noteForbidden(sends, request.context, { accountName: accountIn(request) });
  }
}

function setActor(request: AdmittedRequest, actor: Actor): void {
  request.context = { ...contextOfActor(actor), address: request.ip };
}

/** The input has not been validated yet, so the result may not be a real account's name. */
function accountIn({ routeOptions, params, body }: AdmittedRequest): string | undefined {
  const path = params as { name?: string; accountName?: string };
  const { accountName } = Object(body) as { accountName?: unknown };
  if (routeOptions.url?.includes('/accounts/:name')) return path.name;
  return path.accountName ?? (typeof accountName === 'string' ? accountName : undefined);
}
