import {
  Inject,
  Injectable,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
} from '@nestjs/common';
import { Bus, BusCaller } from '@passledger/bus';
import { isEnrolled, isPrivileged, type Locale } from '@passledger/domain';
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
import { GetAccountDetails, GetPolicy } from '@passledger/queries';
import type { FastifyReply } from 'fastify';
import { render } from 'preact-render-to-string';
import { mergeMap, type Observable } from 'rxjs';
import type { Answer } from './answer';
import { Assets } from './asset-files';
import { Browser } from './browser';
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
    const { view, problem, reader } = answer;
    const { retryAfterSeconds } = problem?.details ?? {};
    if (retryAfterSeconds !== undefined) reply.header('retry-after', retryAfterSeconds);
    const visit = await this.visitOf(reply, problem, reader);
    const page = render(<VisitContext.Provider value={visit}>{view}</VisitContext.Provider>);
    reply.status(problem?.status ?? 200).type('text/html; charset=utf-8');
    return `<!doctype html>${page}`;
  }

  /** A failure can come before the request has a caller. */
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
    const { account, actor } = request.session ?? {};
    const inConsole = route.startsWith('/console') && Boolean(actor?.roles?.length);
    // Whoever is turned away from the console is told why in their own language.
    const isEnglishOnly = inConsole || route.startsWith('/console/setup/');
    const locale = isEnglishOnly
      ? 'en'
      : await this.localeFor(request, reply, reader ?? request.session?.accountName);
    const policy = await orNothing(this.anyone.send(GetPolicy, {}));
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
      session: request.session,
      route,
      inConsole,
      query: queryOf(request),
      posted: request.body instanceof Form ? request.body : undefined,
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

  /** The switch, then the account, then the browser. */
  private async localeFor(
    request: AdmittedRequest,
    reply: FastifyReply,
    accountName: string | undefined,
  ): Promise<Locale> {
    const switched = localeOf(queryOf(request).text('language'));
    if (switched) this.browser.setCookie(reply, 'language', switched);
    const chosen = switched ?? localeOf(this.browser.cookie(request, 'language'));
    if (chosen) return chosen;
    const details =
      accountName === undefined
        ? undefined
        : await orNothing(
            this.anyone.asOwner(accountName).send(GetAccountDetails, { accountName }),
          );
    return details?.locale ?? acceptedLocale(request.headers['accept-language']) ?? 'en';
  }
}

/** A password that is shown once, or word of a failure, must not be lost for want of a heading. */
function orNothing<T>(reading: Promise<T>): Promise<T | undefined> {
  return reading.catch(() => undefined);
}
