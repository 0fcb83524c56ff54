import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { ApiKeys, requireNoSteps, Sessions } from '@passledger/commands';
import { holds, type Actor } from '@passledger/domain';
import { contextOfActor } from '@passledger/ledger';
import { inRanges } from './addresses';
import { Browser } from './browser';
import { FailureLimiter } from './failure-limiter';
import { Problem } from './problem';
import { Regulars } from './regulars';
import { specOf, type Access, type AdmittedRequest, type PageSpec } from './route-spec';

/** Clause 2: every caller is a registered client or a signed-in person, with the route's role. */
@Injectable()
export class AccessGuard implements CanActivate {
  private readonly regulars = new Regulars();

  constructor(
    private readonly keys: ApiKeys,
    private readonly sessions: Sessions,
    private readonly limiter: FailureLimiter,
    private readonly browser: Browser,
  ) {}

  async canActivate(execution: ExecutionContext): Promise<boolean> {
    const { access, page, outlastsStore } = specOf(execution) ?? {};
    if (!access)
      throw new Error(`${execution.getHandler().name} does not declare who may call it.`);
    const request = execution.switchToHttp().getRequest<AdmittedRequest>();
    const admission = this.admit(request, access, page);
    await (outlastsStore ? this.regulars.admit(request, admission) : admission);
    if (page) this.browser.requireOwnForm(request);
    return true;
  }

  /** Throws a problem, or sets the request's caller. */
  async admit(request: AdmittedRequest, access: Access, page?: PageSpec): Promise<void> {
    if (access === 'anyone' || access === 'probe') {
      if (access === 'anyone') this.limiter.watch(request);
      request.caller = contextOfActor({ kind: 'anonymous', name: 'anonymous' });
      return;
    }
    const actor = await (page ? this.recognise(request, page) : this.identify(request));
    if (access === 'portal' ? !request.session : !holds(actor, ...access)) {
      const needs = access === 'portal' ? 'a portal token' : `the role ${access.join(' or ')}`;
      throw new Problem({ code: 'forbidden', detail: `This needs ${needs}.` });
    }
    request.caller = contextOfActor(actor);
  }

  private async recognise(request: AdmittedRequest, { during }: PageSpec): Promise<Actor> {
    const token = this.browser.cookie(request, 'session');
    const session = token && (await this.sessions.find(token));
    if (!session) throw new Problem({ code: 'invalid-credentials', detail: 'Sign in first.' });
    request.session = session;
    if (!during.some((step) => step === session.pending[0])) requireNoSteps(session);
    return session.actor;
  }

  private async identify(request: AdmittedRequest): Promise<Actor> {
    const token = /^Bearer +(\S{1,200})$/i.exec(request.headers.authorization ?? '')?.[1];
    if (token && Sessions.isToken(token)) {
      request.session = await this.sessions.find(token);
      if (request.session) return request.session.actor;
    } else if (token) {
      const client = await this.keys.find(token);
      if (client?.addressRanges && !inRanges(request.ip, client.addressRanges)) {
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
