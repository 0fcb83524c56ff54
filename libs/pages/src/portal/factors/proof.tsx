import type { FactorProof, OwnerProof, Session } from '@passledger/commands';
import { isEnrolled, type Factor } from '@passledger/domain';
import { CodeBody, validated, type Form } from '@passledger/http';
import type { ComponentChildren, VNode } from 'preact';
import { PostForm, TextField } from '../../components/forms';
import { Card } from '../../components/messages';
import { useVisit } from '../../visit';
import { CurrentPassword, currentPasswordIn } from '../current-password';
import { FACTORS_PATH } from '../paths';
import { PortalPage } from '../portal-page';
import { passkeyAnswerIn, PasskeyButton, PasskeysElsewhere } from './passkey-button';

/** Empty when neither was given, so that an empty form is not counted as a guess. */
export function factorProofIn(form: Form): FactorProof {
  // A typed code comes first: the Back button can bring back a passkey's spent answer.
  const code = form.text('code');
  return code ? validated(CodeBody, { code }) : { assertion: passkeyAnswerIn(form) };
}

export function ownerProofIn(form: Form, session: Session): OwnerProof {
  const { code, assertion } = factorProofIn(form);
  return { session, currentPassword: currentPasswordIn(form), code, assertion };
}

interface FactorProps {
  readonly held: readonly Factor[];
  /** The path that gives a passkey its challenge. */
  readonly challenges: string;
  /** The form's own buttons. */
  readonly children: ComponentChildren;
}

/** The end of a form that asks for an enrolled factor: a code with the form's buttons, or a passkey. */
export function PresentFactor({ held, challenges, children }: FactorProps): VNode {
  const { t, passkeySite } = useVisit();
  const { proof } = t.factors;
  const has = (kind: Factor['kind']): boolean => held.some((each) => each.kind === kind);
  return (
    <>
      {has('passkey') && (
        <div class="divided">
          {passkeySite?.isHere ? (
            <PasskeyButton challenges={challenges} />
          ) : (
            <PasskeysElsewhere path="/" />
          )}
        </div>
      )}
      {has('passkey') && passkeySite?.isHere && <p>{proof.orCode}</p>}
      <TextField
        name="code"
        label={has('authenticator') ? proof.code : proof.recoveryCode}
        hint={has('authenticator') ? proof.codeHint : proof.recoveryCodeHint}
        autocomplete="one-time-code"
        isSecret
      />
      <p class="actions">{children}</p>
    </>
  );
}

interface PageProps {
  readonly title: string;
  /** What the button says. */
  readonly act: string;
  readonly danger?: boolean;
  readonly children: ComponentChildren;
}

/** Asks for what any change of factors needs: the password, and an enrolled factor if there is one. */
export function ProofPage({ title, act, danger, children }: PageProps): VNode {
  const { t, href, session } = useVisit();
  const buttons = (
    <>
      <button class={danger ? 'danger' : undefined}>{act}</button>
      <a href={href(FACTORS_PATH)}>{t.controls.cancel}</a>
    </>
  );
  const account = session && isEnrolled(session.account) ? session.account : undefined;
  return (
    <PortalPage title={title}>
      <Card>
        {children}
        <p>{account ? t.factors.proof.both : t.factors.proof.password}</p>
        <PostForm>
          <CurrentPassword />
          {account ? (
            <PresentFactor held={account.factors.held} challenges={`${FACTORS_PATH}/challenge`}>
              {buttons}
            </PresentFactor>
          ) : (
            <p class="actions">{buttons}</p>
          )}
        </PostForm>
      </Card>
    </PortalPage>
  );
}
