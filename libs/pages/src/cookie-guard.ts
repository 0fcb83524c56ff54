import { Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { requireNoSteps, Sessions } from '@passledger/commands';
import type { Actor, Step } from '@passledger/domain';
import {
  RequestAuthorizer,
  Problem,
  requestOf,
  specOf,
  type AdmittedRequest,
  type RouteSpec,
} from '@passledger/http';
import { Browser } from './browser';

export interface PageSpec extends RouteSpec {
  /** Clause 23: a session with steps pending is admitted only if its next step is one of these. */
  readonly during: readonly Step[];
}

/** Authenticates a person by their session cookie, and checks the CSRF token of each posted form. */
@Injectable()
export class CookieGuard implements CanActivate {
  constructor(
    private readonly sessions: Sessions,
    private readonly browser: Browser,
    private readonly authorizer: RequestAuthorizer,
  ) {}

  async canActivate(execution: ExecutionContext): Promise<boolean> {
    const [request, spec] = [requestOf(execution), specOf<PageSpec>(execution)];
    await this.authorizer.admit(request, spec, () => this.recognise(request, spec));
    this.browser.requireOwnForm(request);
    request.context = {
      ...request.context,
      browsers: this.browser.cookie(request, 'known')?.split('.') ?? [],
    };
    return true;
  }

  private async recognise(request: AdmittedRequest, { during }: PageSpec): Promise<Actor> {
    const token = this.browser.cookie(request, 'session');
    const session = token && (await this.sessions.find(token));
    if (!session) throw new Problem({ code: 'invalid-credentials', detail: 'Sign in first.' });
    request.session = session;
    if (!during.some((step) => step === session.pending[0])) requireNoSteps(session);
    return session.actor;
  }
}
