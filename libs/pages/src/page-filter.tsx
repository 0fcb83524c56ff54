import { Catch } from '@nestjs/common';
import { isForPage, Problem, ProblemFilter, type AdmittedRequest } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { FastifyReply } from 'fastify';
import { withQuery, type Answer } from './answer';
import { Browser } from './browser';
import { ProblemPage } from './components/problem-page';
import { STEP_PATHS } from './portal/paths';
import { Renderer } from './renderer';

/** Shows a failure to a browser as a page, and to every other caller as a JSON problem document. */
@Catch()
export class PageFilter extends ProblemFilter {
  constructor(
    ledger: Ledger,
    private readonly renderer: Renderer,
    private readonly browser: Browser,
  ) {
    super(ledger);
  }

  protected override async send(problem: Problem, reply: FastifyReply): Promise<void> {
    const request = reply.request as AdmittedRequest;
    const isUnknownPage = request.is404 && wantsPage(request) && !request.url.startsWith('/v1/');
    if (!isUnknownPage && !isForPage(request)) return super.send(problem, reply);
    await reply.send(await this.renderer.render(this.answerTo(problem, reply), reply));
  }

  private answerTo(problem: Problem, reply: FastifyReply): Answer {
    const request = reply.request as AdmittedRequest;
    const { code } = problem.details;
    const step = request.session?.pending[0];
    if (code === 'steps-pending' && step) return { redirect: STEP_PATHS[step] };
    if (code !== 'invalid-credentials' || request.session)
      return { view: <ProblemPage />, problem };

    const hadSession = this.browser.cookie(request, 'session') !== undefined;
    // A script's request may race with a change of password, and must not remove the new cookie.
    if (hadSession && wantsPage(request)) this.browser.setCookie(reply, 'session', null);
    const [path] = request.url.split('?');
    const next = request.method === 'GET' && path !== '/' ? path : null;
    return {
      redirect: withQuery('/sign-in', { next, notice: hadSession ? 'session-ended' : null }),
    };
  }
}

function wantsPage({ headers }: AdmittedRequest): boolean {
  return headers.accept?.includes('text/html') ?? false;
}
