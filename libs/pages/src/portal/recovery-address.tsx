import { Controller, Param } from '@nestjs/common';
import {
  ConfirmRecoveryAddress,
  hasJustChosen,
  ProposeRecoveryAddress,
  type Session,
} from '@passledger/commands';
import { isPrivileged, normalForm, passed, type Contact } from '@passledger/domain';
import {
  Caller,
  PortalSession,
  RecoveryAddressBody,
  TokenBody,
  validated,
  type Form,
} from '@passledger/http';
import { GetAccountDetails } from '@passledger/queries';
import type { ComponentChildren, VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { PostForm, TextField } from '../components/forms';
import { Callout, Card, Facts } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { CurrentPassword, currentPasswordIn } from './current-password';
import { PortalPage } from './portal-page';

@Controller()
export class RecoveryAddressPages {
  @PageRoute('GET', 'recovery-address', ProposeRecoveryAddress)
  async show(@Call() { caller, session }: Call): Promise<Answer> {
    const { accountName, account } = session;
    const { email, recoveryEmail } = await caller.send(GetAccountDetails, { accountName });
    const { addressLink } = account;
    return {
      view: (
        <AddressPage
          contact={{ email, recoveryEmail }}
          isWaiting={addressLink !== null && !passed(addressLink.expiresAt, session.now)}
          asksPassword={isPrivileged(account) ? undefined : !hasJustChosen(session)}
        />
      ),
    };
  }

  @PageRoute('POST', 'recovery-address', ProposeRecoveryAddress)
  propose(@Call() call: Call): Promise<Answer> {
    const { caller, session, form } = call;
    return attempt(
      () => propose(caller, session, form, '/recovery-address'),
      () => this.show(call),
    );
  }

  /** The last page of onboarding, and the only one that can be skipped. */
  @PageRoute('GET', 'welcome', ProposeRecoveryAddress)
  showWelcome(@PortalSession() session: Session): Answer {
    if (isPrivileged(session.account)) return { redirect: '/' };
    return { view: <WelcomePage asksPassword={!hasJustChosen(session)} /> };
  }

  @PageRoute('POST', 'welcome', ProposeRecoveryAddress)
  proposeFirst(@Call() { caller, session, form }: Call): Promise<Answer> {
    return attempt(
      () => propose(caller, session, form, '/'),
      () => this.showWelcome(session),
    );
  }

  /** Mail scanners open links, so only the button spends this one. */
  @PageRoute('GET', 'confirm-address/:token', ConfirmRecoveryAddress)
  offer(): Answer {
    return { view: <ConfirmPage /> };
  }

  @PageRoute('POST', 'confirm-address/:token', ConfirmRecoveryAddress)
  confirm(@Call() { caller, session }: Call, @Param() { token }: TokenBody): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      await caller.send(ConfirmRecoveryAddress, { session, token });
      return { redirect: '/recovery-address?notice=address-confirmed' };
    };
    return attempt(act, () => this.offer());
  }
}

async function propose(
  caller: Caller,
  session: Session,
  form: Form,
  then: string,
): Promise<Answer> {
  const typed = form.text('address');
  const { address, currentPassword } = validated(RecoveryAddressBody, {
    address: typed && normalForm(typed, 'NFKC'),
    currentPassword: currentPasswordIn(form),
  });
  await caller.send(ProposeRecoveryAddress, { session, address, currentPassword });
  return { redirect: `${then}?notice=address-proposed` };
}

interface FormProps {
  readonly asksPassword: boolean;
  /** Beside the button. */
  readonly children?: ComponentChildren;
}

function AddressForm({ asksPassword, children }: FormProps): VNode {
  const { address } = useVisit().t;
  return (
    <PostForm>
      <TextField
        name="address"
        label={address.field}
        hint={address.hint}
        kind="email"
        autocomplete="email"
        required
      />
      {asksPassword && <CurrentPassword />}
      <p class="actions">
        <button>{address.send}</button>
        {children}
      </p>
    </PostForm>
  );
}

interface Props {
  readonly contact: Contact;
  readonly isWaiting: boolean;
  /** Undefined for staff, whose addresses only an administrator changes. */
  readonly asksPassword: boolean | undefined;
}

function AddressPage({ contact, isWaiting, asksPassword }: Props): VNode {
  const { t, query } = useVisit();
  const { address } = t;
  return (
    <PortalPage title={address.title}>
      {isWaiting && !query.has('notice') && <Callout tone="info">{address.waiting}</Callout>}
      <Card>
        <p>{address.intro}</p>
        <Facts
          facts={[
            [address.main, contact.email],
            [address.title, contact.recoveryEmail ?? address.none],
          ]}
        />
      </Card>
      {asksPassword === undefined ? (
        <Callout tone="info">{address.staff}</Callout>
      ) : (
        <Card title={contact.recoveryEmail ? address.change : address.add}>
          <AddressForm asksPassword={asksPassword} />
        </Card>
      )}
    </PortalPage>
  );
}

function WelcomePage({ asksPassword }: FormProps): VNode {
  const { t, href } = useVisit();
  return (
    <PortalPage title={t.address.add}>
      <Card>
        <p>{t.address.intro}</p>
        <AddressForm asksPassword={asksPassword}>
          <a href={href('/')}>{t.address.skip}</a>
        </AddressForm>
      </Card>
    </PortalPage>
  );
}

function ConfirmPage(): VNode {
  const { t, href, session, problem } = useVisit();
  const { address } = t;
  return (
    <PortalPage
      title={address.confirmTitle}
      refusals={{ 'link-gone': { reasons: [address.gone] } }}
    >
      {problem?.status === 410 ? (
        <a class="button" href={href('/recovery-address')}>
          {t.recover.askAgain}
        </a>
      ) : (
        <Card>
          <p>{address.confirming(session?.accountName ?? '')}</p>
          <PostForm>
            <button>{address.confirm}</button>
          </PostForm>
        </Card>
      )}
    </PortalPage>
  );
}
