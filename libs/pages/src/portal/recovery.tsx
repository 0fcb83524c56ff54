import { Controller, Param } from '@nestjs/common';
import { RecoverPassword, RequestRecovery } from '@passledger/commands';
import {
  Caller,
  FailureLimiter,
  RecoveryBody,
  RecoveryRequestBody,
  TokenBody,
  validated,
} from '@passledger/http';
import { GetPolicy, OpenRecoveryLink, type Recovery } from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { Browser } from '../browser';
import { AnswerFields, answersIn } from '../components/answers';
import { PostForm, TextField } from '../components/forms';
import { Card } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import type { Limits } from '../texts/refusals-en';
import { useVisit } from '../visit';
import { HiddenUsername } from './current-password';
import { adviceOn, brokenRules, limitsOf, NewPassword, newPasswordIn } from './new-password';
import { PortalPage } from './portal-page';

/** Clause 15c: a forgotten password, recovered by a mailed link and the security answers. */
@Controller()
export class RecoveryPages {
  constructor(
    private readonly limiter: FailureLimiter,
    private readonly browser: Browser,
  ) {}

  @PageRoute('GET', 'forgot', RequestRecovery)
  showForgot(): Answer {
    return { view: <ForgotPage /> };
  }

  @PageRoute('POST', 'forgot', RequestRecovery)
  request(@Call() { caller, form, request }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const body = validated(RecoveryRequestBody, { accountName: form.text('accountName') });
      // The answer never reveals a failure, so every request counts towards the address's limit.
      this.limiter.count(request);
      await caller.send(RequestRecovery, body);
      return { redirect: '/forgot/sent' };
    };
    return attempt(act, () => this.showForgot());
  }

  @PageRoute('GET', 'forgot/sent', RequestRecovery)
  async showSent(@Caller() caller: Caller): Promise<Answer> {
    return {
      view: <SentPage minutes={(await caller.send(GetPolicy, {})).recoveryLinkMinutes} />,
    };
  }

  @PageRoute('GET', 'recover/:token', RecoverPassword)
  async showRecover(@Caller() caller: Caller, @Param() { token }: TokenBody): Promise<Answer> {
    const recovery = await caller.send(OpenRecoveryLink, { token });
    const limits = await limitsOf(caller.asOwner(recovery.accountName), recovery.accountName);
    return {
      view: <RecoverPage {...recovery} limits={limits} token={token} />,
      reader: recovery.accountName,
    };
  }

  @PageRoute('POST', 'recover/:token', RecoverPassword)
  recover(@Call() { caller, form, reply }: Call, @Param() { token }: TokenBody): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { questions } = await caller.send(OpenRecoveryLink, { token });
      const body = validated(RecoveryBody, {
        token,
        answers: answersIn(form, questions),
        newPassword: newPasswordIn(form),
      });
      this.browser.keepMarks(reply, await caller.send(RecoverPassword, body));
      return { redirect: '/sign-in?notice=recovered' };
    };
    return attempt(act, () => this.showRecover(caller, { token }));
  }

  @PageRoute('POST', 'recover/:token/check', RecoverPassword)
  async check(@Call() { caller, form }: Call, @Param() { token }: TokenBody): Promise<Answer> {
    const { accountName } = await caller.send(OpenRecoveryLink, { token });
    return brokenRules(caller.asOwner(accountName), accountName, form, true);
  }
}

function ForgotPage(): VNode {
  const { t, href } = useVisit();
  return (
    <PortalPage title={t.forgot.title}>
      <Card>
        <p>{t.forgot.intro}</p>
        <PostForm>
          <TextField
            name="accountName"
            label={t.labels.nameOrAddress}
            autocomplete="username"
            required
          />
          <p class="actions">
            <button>{t.forgot.send}</button>
            <a href={href('/sign-in')}>{t.forgot.back}</a>
          </p>
        </PostForm>
      </Card>
    </PortalPage>
  );
}

function SentPage({ minutes }: { minutes: number }): VNode {
  const { t, href } = useVisit();
  return (
    <PortalPage title={t.forgot.sentTitle}>
      <Card>
        <p>{t.forgot.sent(minutes)}</p>
        <p class="hint">{t.forgot.noMail}</p>
        <a href={href('/sign-in')}>{t.forgot.back}</a>
      </Card>
    </PortalPage>
  );
}

function RecoverPage({
  accountName,
  questions,
  limits,
  token,
}: Recovery & { limits: Limits; token: string }): VNode {
  const visit = useVisit();
  const { t } = visit;
  const refusals = {
    'password-refused': adviceOn(visit, limits),
    'invalid-credentials': { reasons: [t.wrongAnswers], field: 'answers' },
  };
  return (
    <PortalPage title={t.forgot.title} refusals={refusals}>
      <Card>
        <p>{t.recover.intro(accountName)}</p>
        <PostForm>
          {questions.length > 0 && (
            <div id="answers" class="divided">
              <h2>{t.recover.answers}</h2>
              <AnswerFields questions={questions} />
            </div>
          )}
          <HiddenUsername accountName={accountName} />
          <NewPassword
            limits={limits}
            checks={`/recover/${encodeURIComponent(token)}/check`}
            impersonal
          />
        </PostForm>
      </Card>
    </PortalPage>
  );
}
