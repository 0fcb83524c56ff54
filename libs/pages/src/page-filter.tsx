import { Catch } from '@nestjs/common';
import { isForPage, Problem, ProblemFilter, type AdmittedRequest } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { FastifyReply } from 'fastify';
import { withQuery, type Answer } from './answer';
import { Browser, ForeignForm, isFromElsewhere } from './browser';
import { ProblemPage } from './components/problem-page';
import { answerFor } from './forms/acts-once';
import { FormOutcomes } from './forms/outcomes';
import { Tickets } from './forms/tickets';
import { UNSENT_PATH, UnsentForms } from './forms/unsent-forms';
import { STEP_PATHS } from './portal/paths';
import { Renderer } from './renderer';

/** Shows a failure to a browser as a page, and to every other caller as a JSON problem document. */
@Catch()
export class PageFilter extends ProblemFilter {
  constructor(
    ledger: Ledger,
    private readonly renderer: Renderer,
    private readonly browser: Browser,
    private readonly tickets: Tickets,
    private readonly outcomes: FormOutcomes,
    private readonly unsent: UnsentForms,
  ) {
    super(ledger);
  }

  protected override async send(problem: Problem, reply: FastifyReply): Promise<void> {
    const request = reply.request as AdmittedRequest;
    const isUnknownPage = request.is404 && wantsPage(request) && !request.url.startsWith('/v1/');
    if (!isUnknownPage && !isForPage(request)) return super.send(problem, reply);
    // If the store fails here too, the plain answer still says that the form was not sent.
    const late = await this.answerToLateForm(problem, reply).catch(() => undefined);
    await reply.send(await this.renderer.render(late ?? this.answerTo(problem, reply), reply));
  }

  /** For a form whose session has ended, or has been replaced by a new one in another tab. */
  private async answerToLateForm(
    problem: Problem,
    reply: FastifyReply,
  ): Promise<Answer | undefined> {
    const request = reply.request as AdmittedRequest;
    const submission = this.tickets.submissionOf(request);
    if (!submission || isFromElsewhere(request) || isSignOut(request)) return undefined;
    const { accountName } = submission;
    const isLate = request.session
      ? problem instanceof ForeignForm && request.session.accountName === accountName
      : problem.details.code === 'invalid-credentials';
    if (!isLate) return undefined;
    // The form itself may have ended the session, as a change of password does.
    const found = await this.outcomes.find(submission);
    if (found) return answerFor(found.known, submission);
    const next = await this.unsent.keep(submission, reply);
    return {
      redirect: request.session ? next : withQuery('/sign-in', { next, account: accountName }),
    };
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
    if (request.method === 'POST' && !isSignOut(request))
      return { redirect: withQuery('/sign-in', { next: UNSENT_PATH }) };
    const [path] = request.url.split('?');
    const next = request.method === 'GET' && path !== '/' ? path : null;
    return {
      redirect: withQuery('/sign-in', { next, notice: hadSession ? 'session-ended' : null }),
    };
  }
}

function isSignOut({ routeOptions }: AdmittedRequest): boolean {
  return routeOptions.url === '/sign-out';
}

function wantsPage({ headers }: AdmittedRequest): boolean {
  return headers.accept?.includes('text/html') ?? false;
}
