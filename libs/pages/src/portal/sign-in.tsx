import { Controller } from '@nestjs/common';
import {
  ChallengePasskey,
  FinishSignIn,
  isOffered,
  Sessions,
  SignIn,
  SignOut,
  type Session,
  type SignedIn,
} from '@passledger/commands';
import { STEPS } from '@passledger/domain';
import { Caller, CredentialsBody, invalid, validated } from '@passledger/http';
import { AccountNameResolver } from '@passledger/projections';
import { GetSecondFactors } from '@passledger/queries';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { attempt, withQuery, type Answer } from '../answer';
import { Browser } from '../browser';
import { Call, PageRoute } from '../page-route';
import { factorProofIn } from './factors/proof';
import { nextOf } from './next-path';
import { SecondStepPage, SignInPage, SignOutPage } from './sign-in-views';

const SECOND_STEP = '/sign-in/second-factor';

@Controller()
export class SignInPages {
  constructor(
    private readonly browser: Browser,
    private readonly sessions: Sessions,
    private readonly names: AccountNameResolver,
  ) {}

  @PageRoute('GET', 'sign-in', SignIn)
  async showSignIn(@Call() { request, form: query }: Call): Promise<Answer> {
    const session = await this.sessionOf(request);
    const isWanted =
      session && (query.text('account') ?? session.accountName) === session.accountName;
    return isWanted ? { redirect: nextOf(request) ?? '/' } : { view: <SignInPage /> };
  }

  @PageRoute('POST', 'sign-in', SignIn)
  signIn(@Call() { caller, form, request, reply }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { accountName, password } = validated(CredentialsBody, {
        accountName: form.text('accountName'),
        password: form.exact('password'),
      });
      const former = await this.sessionOf(request);
      // The Back button sends the form again, with a temporary password that is now spent.
      const isRepeat =
        former?.account.password.kind === 'temporary' &&
        former.accountName === (await this.names.resolve(accountName));
      if (isRepeat) return { redirect: '/' };

      const agent = request.headers['user-agent'];
      const signedIn = await caller.send(SignIn, { accountName, password, byCookie: true, agent });
      if (!signedIn.awaitsFactor) return this.enter(caller, reply, signedIn);
      this.browser.setCookie(reply, 'waiting', signedIn.token);
      return { redirect: withQuery(SECOND_STEP, { next: nextOf(request) }) };
    };
    return attempt(act, () => ({ view: <SignInPage /> }));
  }

  @PageRoute('GET', SECOND_STEP, FinishSignIn)
  async showSecondStep(@Call() { caller, request }: Call): Promise<Answer> {
    const waiting = await this.sessions.findWaiting(this.waitingToken(request));
    if (!waiting) return startAgain(request);
    const { accountName } = waiting;
    const { factors } = await caller.asOwner(accountName).send(GetSecondFactors, { accountName });
    return { view: <SecondStepPage held={factors} />, reader: accountName };
  }

  @PageRoute('POST', SECOND_STEP, FinishSignIn)
  finish(@Call() call: Call): Promise<Answer> {
    const { caller, form, request, reply } = call;
    const act = async (): Promise<Answer> => {
      const proof = factorProofIn(form);
      if (!isOffered(proof)) throw invalid('No code was given.', 'code');
      const token = this.waitingToken(request);
      const signedIn = await caller.send(FinishSignIn, { ...proof, token });
      this.browser.setCookie(reply, 'waiting', null);
      return this.enter(caller, reply, signedIn);
    };
    return attempt(act, ({ details }) =>
      details.code === 'link-gone' ? startAgain(request) : this.showSecondStep(call),
    );
  }

  @PageRoute('POST', 'sign-in/challenge', ChallengePasskey)
  async challenge(@Call() { caller, request }: Call): Promise<Answer> {
    const token = this.waitingToken(request);
    return { data: { options: await caller.send(ChallengePasskey, { token }) } };
  }

  @PageRoute('GET', 'sign-out', SignOut, STEPS)
  showSignOut(): Answer {
    return { view: <SignOutPage /> };
  }

  @PageRoute('POST', 'sign-out', SignOut, STEPS)
  async signOut(@Call() { caller, session, reply }: Call): Promise<Answer> {
    await caller.send(SignOut, { session });
    this.browser.setCookie(reply, 'session', null);
    return { redirect: '/sign-in?notice=signed-out' };
  }

  /** Gives the browser its new session, in place of any that it had. */
  private async enter(caller: Caller, reply: FastifyReply, signedIn: SignedIn): Promise<Answer> {
    const former = await this.sessionOf(reply.request);
    this.browser.keepMarks(reply, signedIn);
    this.browser.setCookie(reply, 'session', signedIn.token);
    if (former) await caller.asOwner(former.accountName).send(SignOut, { session: former });
    return { redirect: nextOf(reply.request) ?? '/' };
  }

  private waitingToken(request: FastifyRequest): string {
    return this.browser.cookie(request, 'waiting') ?? '';
  }

  private async sessionOf(request: FastifyRequest): Promise<Session | undefined> {
    const token = this.browser.cookie(request, 'session');
    return token === undefined ? undefined : this.sessions.find(token);
  }
}

/** Returns to the first step, which sends on anyone who is already signed in and only pressed Back. */
function startAgain(request: FastifyRequest): Answer {
  return { redirect: withQuery('/sign-in', { next: nextOf(request), notice: 'sign-in-ended' }) };
}
