import { Controller, Req, Res } from '@nestjs/common';
import { Sessions, SignIn, SignOut, type Session } from '@passledger/commands';
import { STEPS } from '@passledger/domain';
import { Caller, CredentialsBody, PortalSession, validated, type Form } from '@passledger/http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { Browser } from '../browser';
import { PasswordField, PostForm, TextField } from '../components/forms';
import { Callout, Card } from '../components/messages';
import { Fields, PageRoute } from '../page-route';
import { queryOf, useVisit } from '../visit';
import { PortalPage } from './portal-page';

@Controller()
export class SignInPages {
  constructor(
    private readonly browser: Browser,
    private readonly sessions: Sessions,
  ) {}

  @PageRoute('GET', 'sign-in', SignIn)
  async showSignIn(@Req() request: FastifyRequest, @Fields() query: Form): Promise<Answer> {
    const session = await this.sessionOf(request);
    const isWanted =
      session && (query.text('account') ?? session.accountName) === session.accountName;
    return isWanted ? { redirect: destinationOf(request) } : { view: <SignInPage /> };
  }

  @PageRoute('POST', 'sign-in', SignIn)
  signIn(
    @Caller() caller: Caller,
    @Fields() form: Form,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const credentials = validated(CredentialsBody, {
        accountName: form.text('accountName'),
        password: form.exact('password'),
      });
      const former = await this.sessionOf(request);
      // The Back button sends the form again, with a temporary password that is now spent.
      const isRepeat =
        former?.accountName === credentials.accountName.toLowerCase() &&
        former.account.password.kind === 'temporary';
      if (isRepeat) return { redirect: '/' };

      const agent = request.headers['user-agent'];
      const { token, browsers } = await caller.send(SignIn, {
        ...credentials,
        byCookie: true,
        agent,
      });
      if (browsers) this.browser.setCookie(reply, 'known', browsers.join('.'));
      this.browser.setCookie(reply, 'session', token);
      if (former) await caller.asOwner(former.accountName).send(SignOut, { session: former });
      return { redirect: destinationOf(request) };
    };
    return attempt(act, () => ({ view: <SignInPage /> }));
  }

  @PageRoute('GET', 'sign-out', SignOut, STEPS)
  showSignOut(): Answer {
    return { view: <SignOutPage /> };
  }

  @PageRoute('POST', 'sign-out', SignOut, STEPS)
  async signOut(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Answer> {
    await caller.send(SignOut, { session });
    this.browser.setCookie(reply, 'session', null);
    return { redirect: '/sign-in?notice=signed-out' };
  }

  private async sessionOf(request: FastifyRequest): Promise<Session | undefined> {
    const token = this.browser.cookie(request, 'session');
    return token === undefined ? undefined : this.sessions.find(token);
  }
}

/** Only a plain path of our own, so that a link cannot send someone on to another site. */
function destinationOf(request: FastifyRequest): string {
  const next = queryOf(request).exact('next');
  return /^(\/[A-Za-z0-9][\w.@-]*){1,8}$/.test(next) ? next : '/';
}

function SignInPage(): VNode {
  const { t, href, query } = useVisit();
  const refusals = { 'invalid-credentials': { reasons: t.wrongSignIn } };
  return (
    <PortalPage title={t.signIn.title} refusals={refusals}>
      <Card>
        <p>{t.signIn.intro}</p>
        <PostForm>
          <TextField
            name="accountName"
            label={t.labels.accountName}
            value={query.text('account')}
            autocomplete="username"
            required
          />
          <PasswordField
            name="password"
            label={t.labels.password}
            autocomplete="current-password"
          />
          <p class="actions">
            <button>{t.signIn.title}</button>
            <a href={href('/forgot')}>{t.signIn.forgot}</a>
          </p>
        </PostForm>
      </Card>
      <p class="hint">
        <strong>{t.signIn.firstTitle}</strong> {t.signIn.first}
      </p>
      <p class="hint">
        <strong>{t.signIn.expiredTitle}</strong> {t.signIn.expired}
      </p>
    </PortalPage>
  );
}

function SignOutPage(): VNode {
  const { t, href, session } = useVisit();
  return (
    <PortalPage title={t.signOut.title}>
      <Card>
        {session?.account.password.kind === 'temporary' && (
          <Callout tone="warning">{t.signOut.temporary}</Callout>
        )}
        <PostForm>
          <p class="actions">
            <a class="button" href={href('/')}>
              {t.signOut.stay}
            </a>
            <button class="quiet">{t.signOut.title}</button>
          </p>
        </PostForm>
      </Card>
    </PortalPage>
  );
}
