import type { Factor } from '@passledger/domain';
import type { VNode } from 'preact';
import { withQuery } from '../answer';
import { PasswordField, PostForm, TextField } from '../components/forms';
import { Callout, Card } from '../components/messages';
import { useVisit } from '../visit';
import { PresentFactor } from './factors/proof';
import { PortalPage } from './portal-page';

export function SignInPage(): VNode {
  const { t, href, query } = useVisit();
  const refusals = { 'invalid-credentials': { reasons: t.wrongSignIn } };
  return (
    <PortalPage title={t.signIn.title} refusals={refusals}>
      <Card>
        <p>{t.signIn.intro}</p>
        <PostForm>
          <TextField
            name="accountName"
            label={t.labels.nameOrAddress}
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

export function SecondStepPage({ held }: { held: readonly Factor[] }): VNode {
  const { t, href, query } = useVisit();
  const { step } = t.factors;
  const refusals = { 'invalid-credentials': { reasons: [t.wrongFactor], field: 'code' } };
  return (
    <PortalPage title={step.title} refusals={refusals}>
      <Card>
        <p>{step.intro}</p>
        <PostForm>
          <PresentFactor held={held} challenges="/sign-in/challenge">
            <button>{t.signIn.title}</button>
            <a href={href(withQuery('/sign-in', { next: query.text('next') }))}>
              {t.controls.cancel}
            </a>
          </PresentFactor>
        </PostForm>
      </Card>
      <p class="hint">
        <strong>{step.lostTitle}</strong> {step.lost}
      </p>
    </PortalPage>
  );
}

export function SignOutPage(): VNode {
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
