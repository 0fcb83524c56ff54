import {
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { Sessions, SignOut } from '@passledger/commands';
import { problemOf, requestOf, specOf, type AdmittedRequest } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { FastifyReply } from 'fastify';
import { defer, lastValueFrom, type Observable } from 'rxjs';
import { isRefusal, type Answer } from '../answer';
import { Browser } from '../browser';
import { Renderer } from '../renderer';
import { FormOutcomes, outcomePath, type FormOutcome, type Known } from './outcomes';
import { pageSecrets, seal } from './sealed';
import { Tickets, type Submission } from './tickets';
import { UnsentForms } from './unsent-forms';

/** Every request that sends the same form is led to the same place. */
export function answerFor(known: Known, submission: Submission): Answer {
  const isRedirect = known !== 'unknown' && 'redirect' in known;
  return isRedirect ? known : { redirect: outcomePath(submission) };
}

/**
 * Lets a signed-in person's form take effect once, and moves its answer to an address that Reload
 * and Back can fetch. A stranger's form is not recorded, so that strangers cannot fill the vault.
 */
@Injectable()
export class ActsOnce implements NestInterceptor {
  constructor(
    private readonly tickets: Tickets,
    private readonly outcomes: FormOutcomes,
    private readonly unsent: UnsentForms,
    private readonly renderer: Renderer,
    private readonly browser: Browser,
    private readonly sessions: Sessions,
    private readonly ledger: Ledger,
  ) {}

  intercept(execution: ExecutionContext, next: CallHandler<Answer>): Observable<Answer> {
    const request = requestOf(execution);
    const submission = request.session && this.tickets.submissionOf(request);
    const isOwn = submission?.accountName === request.session?.accountName;
    // Signing out twice does no harm, and must not wait on a record.
    if (!submission || !isOwn || specOf(execution).sends === SignOut) return next.handle();
    const reply = execution.switchToHttp().getResponse<FastifyReply>();
    return defer(() => this.once(submission, reply, () => lastValueFrom(next.handle())));
  }

  private async once(
    submission: Submission,
    reply: FastifyReply,
    act: () => Promise<Answer>,
  ): Promise<Answer> {
    const { session } = reply.request as AdmittedRequest;
    const claim = await this.outcomes.claim(submission, session?.actor.roles);
    if (typeof claim !== 'function') return answerFor(claim, submission);

    const answer = await act().catch(async (error: unknown) => {
      // After any other failure we cannot tell whether the form took effect.
      if (isRefusal(problemOf(error))) await claim('no-effect');
      throw error;
    });
    try {
      const outcome = await this.outcomeOf(answer, submission, reply);
      if (!(await claim(outcome)) || outcome === 'no-effect') return answer;
      await this.unsent.forget(submission, reply.request);
      return answerFor(outcome, submission);
    } catch (err) {
      // The act is done, so its answer, which may hold a secret, must still be shown.
      this.ledger.logger.error({ err }, 'The outcome of a form could not be stored');
      return answer;
    }
  }

  private async outcomeOf(
    answer: Answer,
    { id }: Submission,
    reply: FastifyReply,
  ): Promise<FormOutcome> {
    if ('redirect' in answer) return { redirect: answer.redirect };
    if (!('view' in answer) || answer.problem) return 'no-effect';
    const { first, later } = await this.renderer.renderToKeep(answer, reply);
    const secret = await this.secretFor(id, reply.request as AdmittedRequest);
    return { page: seal(later, secret), first: first === later ? undefined : seal(first, secret) };
  }

  private async secretFor(id: string, request: AdmittedRequest): Promise<string> {
    const token = this.browser.cookie(request, 'session') ?? '';
    const secrets = pageSecrets(id, token);
    if (!request.session) return secrets.signedOut;
    return (await this.sessions.find(token)) ? secrets.live : secrets.ended;
  }
}
