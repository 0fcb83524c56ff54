import {
  Inject,
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { Bus, BusCaller } from '@passledger/bus';
import type { Session } from '@passledger/commands';
import { inForce, isEnrolled, isPrivileged, type Locale, type Person } from '@passledger/domain';
import {
  Form,
  HTTP_SETTINGS,
  Problem,
  type AdmittedRequest,
  type Caller,
  type HttpSettings,
} from '@passledger/http';
import { anonymousContext } from '@passledger/ledger';
import { formatTime } from '@passledger/mail';
import { GetAccountDetails, GetOwnPerson, GetPolicy } from '@passledger/queries';
import type { FastifyReply } from 'fastify';
import type { VNode } from 'preact';
import { render } from 'preact-render-to-string';
import { mergeMap, type Observable } from 'rxjs';
import { changeQuery, type Answer, type ViewAnswer } from './answer';
import { Assets } from './asset-files';
import { Browser } from './browser';
import { Tickets } from './forms/tickets';
import { UNSENT, UnsentForms } from './forms/unsent-forms';
import { acceptedLocale, localeOf } from './language';
import { TEXTS } from './texts';
import { queryOf, VisitContext, type Visit } from './visit';

/** Turns a handler's `Answer` into the status, headers and body of the reply. */
@Injectable()
export class Renderer implements NestInterceptor {
  constructor(
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
    private readonly bus: Bus,
    private readonly browser: Browser,
    private readonly assets: Assets,
    private readonly tickets: Tickets,
    private readonly unsent: UnsentForms,
  ) {}

  intercept(execution: ExecutionContext, next: CallHandler<Answer>): Observable<unknown> {
    const reply = execution.switchToHttp().getResponse<FastifyReply>();
    return next.handle().pipe(mergeMap((answer) => this.render(answer, reply)));
  }

  async render(answer: Answer, reply: FastifyReply): Promise<string | object> {
    if ('data' in answer) return answer.data;
    if ('redirect' in answer) {
      reply.status(303).header('location', this.browser.href(answer.redirect));
      return '';
    }
    const { problem } = 'view' in answer ? answer : {};
    const { retryAfterSeconds } = problem?.details ?? {};
    if (retryAfterSeconds !== undefined) reply.header('retry-after', retryAfterSeconds);
    const html =
      'html' in answer
        ? answer.html
        : htmlOf(answer.view, await this.visitOf(reply, problem, answer.reader));
    reply.status(problem?.status ?? 200).type('text/html; charset=utf-8');
    return html;
  }

  /** A form's answer as it is first shown, and as Reload and Back show it. */
  async renderToKeep(
    { view, reader }: ViewAnswer,
    reply: FastifyReply,
  ): Promise<{ first: string; later: string }> {
    const visit = await this.visitOf(reply, undefined, reader);
    return {
      first: htmlOf(view, { ...visit, showing: 'first' }),
      later: htmlOf(view, { ...visit, showing: 'later' }),
    };
  }

  /** The request's own caller cannot be used, because a failure may come before it has one. */
  private get anyone(): Caller {
    return new BusCaller(this.bus, anonymousContext());
  }

  private async visitOf(
    reply: FastifyReply,
    problem: Problem | undefined,
    reader: string | undefined,
  ): Promise<Visit> {
    const request = reply.request as AdmittedRequest;
    const { timeZone, securityMailbox } = this.settings;
    const route = request.routeOptions.url ?? '';
    const { session } = request;
    const { account, actor } = session ?? {};
    const inConsole = route.startsWith('/console') && Boolean(actor?.roles?.length);
    // Whoever is turned away from the console is told why in their own language.
    const isEnglishOnly = inConsole || route.startsWith('/console/setup/');
    const person = isEnglishOnly ? undefined : await orNothing(this.personOf(session, reader));
    const locale = isEnglishOnly ? 'en' : this.localeFor(request, reply, person);
    const policy = session
      ? inForce(session.policyHistory).policy
      : await orNothing(this.anyone.send(GetPolicy, {}));
    const staffNeedFactor = policy?.staffSecondFactor ?? false;
    let formToken: string | undefined;
    return {
      locale,
      t: TEXTS[locale],
      organisation: policy?.organisationName ?? 'Passledger',
      helpContact: policy?.helpContact ?? null,
      asksQuestions: Boolean(policy?.securityQuestions),
      staffNeedFactor,
      rolesAwaitFactor:
        staffNeedFactor && account !== undefined && isPrivileged(account) && !isEnrolled(account),
      passkeySite: this.browser.passkeySite(request),
      securityMailbox,
      timeZone,
      session,
      givenName: person?.givenName,
      route,
      inConsole,
      query: queryOf(request),
      ...(await this.formStateOf(request)),
      showing: undefined,
      problem,
      href: (path) => this.browser.href(path),
      asset: (name) => {
        const path = this.assets.pathOf(name);
        return path && this.browser.href(path);
      },
      time: (at) => formatTime(at, locale, timeZone),
      formToken: () => (formToken ??= this.browser.formToken(request, reply)),
    };
  }

  private async formStateOf(
    request: AdmittedRequest,
  ): Promise<Pick<Visit, 'posted' | 'isUnsent' | 'answers' | 'formTicket'>> {
    const { session, body, url } = request;
    const sent = body instanceof Form ? body : undefined;
    const unsentId = sent ? undefined : queryOf(request).text(UNSENT);
    const draft =
      session && unsentId
        ? await this.unsent.find(session.accountName, unsentId, request)
        : undefined;
    // A form that needs no session is always posted to the address that shows it.
    const formPage = this.tickets.submissionOf(request)?.page ?? (session ? undefined : url);
    const page = sent ? formPage : changeQuery(url, { notice: null, language: null });
    let ticket: string | undefined;
    return {
      posted: sent ?? (draft && new Form(draft.fields)),
      isUnsent: draft !== undefined,
      // An address that no route has may name another site, so no link is made from it.
      answers: sent && !request.is404 ? { action: url, page } : undefined,
      formTicket: () => session && (ticket ??= this.tickets.issue(session, page ?? '/')),
    };
  }

  private async personOf(session?: Session, reader?: string): Promise<Person | undefined> {
    if (session) return this.anyone.asOwner(session.accountName).send(GetOwnPerson, { session });
    if (reader === undefined) return undefined;
    return this.anyone.asOwner(reader).send(GetAccountDetails, { accountName: reader });
  }

  /** The language switch comes first, then the account's language, and then the browser's. */
  private localeFor(request: AdmittedRequest, reply: FastifyReply, person?: Person): Locale {
    const switched = localeOf(queryOf(request).text('language'));
    if (switched) this.browser.setCookie(reply, 'language', switched);
    const chosen = switched ?? localeOf(this.browser.cookie(request, 'language'));
    return chosen ?? person?.locale ?? acceptedLocale(request.headers['accept-language']) ?? 'en';
  }
}

function htmlOf(view: VNode, visit: Visit): string {
  const page = render(<VisitContext.Provider value={visit}>{view}</VisitContext.Provider>);
  return `<!doctype html>${page}`;
}

/** A failed read for the page's frame must not hide its content, such as a password shown once. */
function orNothing<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch(() => undefined);
}
