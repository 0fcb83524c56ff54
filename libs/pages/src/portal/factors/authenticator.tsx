import { Controller } from '@nestjs/common';
import {
  authenticatorUri,
  BeginAuthenticator,
  ConfirmAuthenticator,
  enrolmentUnderWay,
  type Session,
} from '@passledger/commands';
import { CodeBody, PortalSession, validated } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { PostForm, TextField } from '../../components/forms';
import { Card, Secret } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { FACTORS_PATH } from '../paths';
import { PortalPage } from '../portal-page';
import { NOT_ENROLLING } from './overview';
import { ownerProofIn, ProofPage } from './proof';
import { QrCode } from './qr-code';
import { enrolled } from './recovery-codes';

const PATH = `${FACTORS_PATH}/authenticator`;

@Controller(PATH)
export class AuthenticatorPages {
  @PageRoute('GET', '', BeginAuthenticator)
  show(): Answer {
    return { view: <BeginPage /> };
  }

  @PageRoute('POST', '', BeginAuthenticator)
  begin(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await caller.send(BeginAuthenticator, ownerProofIn(form, session));
      // A page of its own, because a phone may reload it while its owner is in the app.
      return { redirect: `${PATH}/confirmation` };
    };
    return attempt(act, () => this.show());
  }

  @PageRoute('GET', 'confirmation', ConfirmAuthenticator)
  showSecret(@PortalSession() session: Session): Answer {
    const enrolment = enrolmentUnderWay(session, 'authenticator', session.now);
    if (!enrolment) return NOT_ENROLLING;
    return { view: <ScanPage secret={enrolment.secret} accountName={session.accountName} /> };
  }

  @PageRoute('POST', 'confirmation', ConfirmAuthenticator)
  confirm(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { code } = validated(CodeBody, { code: form.text('code') });
      return enrolled(await caller.send(ConfirmAuthenticator, { session, code }));
    };
    return attempt(act, () => this.showSecret(session));
  }
}

function BeginPage(): VNode {
  const { t, session } = useVisit();
  const { app } = t.factors;
  const replaces = session?.account.factors.held.some(({ kind }) => kind === 'authenticator');
  return (
    <ProofPage title={replaces ? app.replace : app.add} act={t.controls.continue}>
      <p>{replaces ? app.replacing : app.intro}</p>
    </ProofPage>
  );
}

function ScanPage({ secret, accountName }: { secret: string; accountName: string }): VNode {
  const { t, href, organisation } = useVisit();
  const { app } = t.factors;
  const uri = authenticatorUri(secret, organisation, accountName);
  const wrong = { reasons: [app.wrongFirstCode], field: 'code' };
  return (
    <PortalPage
      title={app.add}
      refusals={{ 'invalid-credentials': wrong, 'invalid-request': wrong }}
    >
      <Card title={app.scanTitle}>
        <QrCode text={uri} label={app.qrCode} />
        <p>{app.byHand}</p>
        <Secret value={secret} />
        <p>
          <a href={uri}>{app.open}</a>
        </p>
      </Card>
      <Card title={app.confirmTitle}>
        <PostForm>
          <TextField
            name="code"
            label={app.firstCode}
            kind="number"
            autocomplete="one-time-code"
            isSecret
            required
          />
          <p class="actions">
            <button>{app.confirm}</button>
            <a href={href(FACTORS_PATH)}>{t.controls.cancel}</a>
          </p>
        </PostForm>
      </Card>
    </PortalPage>
  );
}
