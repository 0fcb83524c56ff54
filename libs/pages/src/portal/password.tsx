import { Controller } from '@nestjs/common';
import { ChoosePassword, SignIn, type Session } from '@passledger/commands';
import {
  isPrivileged,
  passed,
  accountViewOf,
  type Instant,
  type PasswordState,
} from '@passledger/domain';
import { Caller, ChoosePasswordBody, validated } from '@passledger/http';
import { GetAccountDetails } from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../answer';
import { Browser } from '../browser';
import { PostForm } from '../components/forms';
import { Callout, Card } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import type { Limits } from '../texts/refusals-en';
import { useVisit } from '../visit';
import { CurrentPassword, currentPasswordIn, HiddenUsername } from './current-password';
import { adviceOn, brokenRules, limitsOf, NewPassword, newPasswordIn } from './new-password';
import { PortalPage } from './portal-page';
import { Steps } from './steps';

/** The same page replaces a password whether it is issued, expired or still valid. */
@Controller()
export class PasswordPages {
  constructor(private readonly browser: Browser) {}

  /** Where password managers look for the form. */
  @PageRoute('GET', '.well-known/change-password', SignIn)
  redirectToForm(): Answer {
    return { redirect: '/password' };
  }

  @PageRoute('GET', 'password', ChoosePassword, ['change-password'])
  async show(@Call() { caller, session }: Call): Promise<Answer> {
    const { password } = accountViewOf(session.account, session.policyHistory, session.now);
    const limits = await limitsOf(caller, session.accountName);
    const allowedAt = changeWaitsUntil(session, password.changeAllowedAt);
    return { view: <PasswordPage state={password.state} allowedAt={allowedAt} limits={limits} /> };
  }

  @PageRoute('POST', 'password', ChoosePassword, ['change-password'])
  choose(@Call() call: Call): Promise<Answer> {
    const { caller, reply, session, form } = call;
    const act = async (): Promise<Answer> => {
      const { newPassword, currentPassword } = validated(ChoosePasswordBody, {
        newPassword: newPasswordIn(form),
        currentPassword: currentPasswordIn(form),
      });
      const next = await pageAfterChoosing(caller, session);
      const chosen = await caller.send(ChoosePassword, { session, newPassword, currentPassword });
      this.browser.keepMarks(reply, chosen);
      if (chosen.token) this.browser.setCookie(reply, 'session', chosen.token);
      return { redirect: next };
    };
    return attempt(act, () => this.show(call));
  }

  @PageRoute('POST', 'password/check', ChoosePassword, ['change-password'])
  check(@Call() { caller, session, form }: Call): Promise<Answer> {
    return brokenRules(caller, session.accountName, form);
  }
}

/** A first password leads an administrator to the console, and others to a recovery address. */
async function pageAfterChoosing(
  caller: Caller,
  { account, accountName }: Session,
): Promise<string> {
  const isFirst = account.password.kind === 'initial';
  if (isFirst && account.roles.includes('admin')) return '/console';
  const asksAddress =
    isFirst &&
    !isPrivileged(account) &&
    !(await caller.send(GetAccountDetails, { accountName })).recoveryEmail;
  return withQuery(asksAddress ? '/welcome' : '/', {
    notice: isFirst ? 'password-chosen' : 'password-changed',
  });
}

/** Clause 24. Null when the password can be changed now, as it can when a change is demanded. */
export function changeWaitsUntil(session: Session, allowedAt: Instant | null): Instant | null {
  const isDemanded = session.pending.length > 0 || session.systemsRefusing.length > 0;
  return isDemanded || passed(allowedAt, session.now) ? null : allowedAt;
}

interface Props {
  readonly state: PasswordState;
  readonly allowedAt: Instant | null;
  readonly limits: Limits;
}

function PasswordPage({ state, allowedAt, limits }: Props): VNode {
  const visit = useVisit();
  const { t, session, problem, time } = visit;
  const isStep = Boolean(session?.pending.length);
  return (
    <PortalPage
      title={isStep ? t.password.chooseTitle : t.password.changeTitle}
      lead={<Steps />}
      refusals={{ 'password-refused': adviceOn(visit, limits) }}
    >
      {state === 'expired' && <Callout tone="warning">{t.password.expired}</Callout>}
      {state === 'change-required' && <Callout tone="warning">{t.password.demanded}</Callout>}
      {allowedAt && !problem && <Callout tone="info">{t.changeAllowedAt(time(allowedAt))}</Callout>}
      {/* The form stays even then: a system may have raised its requirements since the sign-in. */}
      <Card>
        <PostForm>
          {isStep ? <HiddenUsername accountName={session?.accountName} /> : <CurrentPassword />}
          <NewPassword limits={limits} checks="/password/check" />
        </PostForm>
      </Card>
    </PortalPage>
  );
}
