import { Controller } from '@nestjs/common';
import { ChallengePasskey, ConfirmPassword } from '@passledger/commands';
import { MAX_PASSKEYS } from '@passledger/domain';
import { GetOverview, GetSecondFactors, type SecondFactorsHeld } from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery, type Answer } from '../../answer';
import { Browser } from '../../browser';
import { Badge, Callout, Card } from '../../components/messages';
import { When } from '../../components/when';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { FACTORS_PATH } from '../paths';
import { PortalPage } from '../portal-page';
import { PasskeysElsewhere } from './passkey-button';

export const FEW_CODES = 3;

export const NOT_ENROLLING: Answer = {
  redirect: withQuery(FACTORS_PATH, { notice: 'enrolment-ended' }),
};

export type HeldFactor = SecondFactorsHeld['factors'][number];

@Controller(FACTORS_PATH)
export class FactorPages {
  constructor(private readonly browser: Browser) {}

  @PageRoute('GET', '', GetOverview)
  async show(@Call() { caller, session: { accountName } }: Call): Promise<Answer> {
    return { view: <FactorsPage {...await caller.send(GetSecondFactors, { accountName })} /> };
  }

  /** Declared as `ConfirmPassword`, which only an owner sends, so that the route needs a session. */
  @PageRoute('POST', 'challenge', ConfirmPassword)
  async challenge(@Call() { caller, request }: Call): Promise<Answer> {
    const token = this.browser.cookie(request, 'session') ?? '';
    return { data: { options: await caller.send(ChallengePasskey, { token }) } };
  }
}

function FactorsPage({ factors, recoveryCodesLeft }: SecondFactorsHeld): VNode {
  const { t, href, passkeySite, rolesAwaitFactor } = useVisit();
  const { app, passkey, codes } = t.factors;
  const apps = factors.filter(({ kind }) => kind === 'authenticator');
  const passkeys = factors.filter(({ kind }) => kind === 'passkey');
  const action = (path: string, label: string): VNode => (
    <a class={factors.length > 0 ? 'button quiet' : 'button'} href={href(FACTORS_PATH + path)}>
      {label}
    </a>
  );
  return (
    <PortalPage title={t.factors.title}>
      {rolesAwaitFactor && <Callout tone="warning">{t.factors.staff.why}</Callout>}
      <p>{factors.length > 0 ? t.factors.on : t.factors.off}</p>
      <Card title={app.title}>
        {apps.length > 0 ? <FactorList factors={apps} /> : <p>{app.intro}</p>}
        {action('/authenticator', apps.length > 0 ? app.replace : app.add)}
      </Card>
      <Card title={passkey.title}>
        {passkeys.length > 0 ? <FactorList factors={passkeys} /> : <p>{passkey.intro}</p>}
        {!passkeySite?.isHere ? (
          <PasskeysElsewhere path={FACTORS_PATH} />
        ) : passkeys.length < MAX_PASSKEYS ? (
          action('/passkey', passkey.add)
        ) : (
          <p class="hint">{passkey.full(MAX_PASSKEYS)}</p>
        )}
      </Card>
      {factors.length > 0 && (
        <Card title={codes.title}>
          <p>
            <Badge tone={recoveryCodesLeft < FEW_CODES ? 'warning' : 'good'}>
              {codes.left(recoveryCodesLeft)}
            </Badge>
          </p>
          <p>{codes.intro}</p>
          {action('/recovery-codes', codes.renew)}
        </Card>
      )}
    </PortalPage>
  );
}

function FactorList({ factors }: { factors: readonly HeldFactor[] }): VNode {
  const { t, href } = useVisit();
  return (
    <ul class="rows">
      {factors.map(({ id, name, addedAt }) => (
        <li class="with-action">
          <div>
            {name ?? t.factors.app.title}
            <span class="hint">
              {t.factors.added}
              <When at={addedAt} />
            </span>
          </div>
          <a href={href(`${FACTORS_PATH}/removal/${id}`)}>
            {t.factors.removal.act}
            <span class="unseen"> {name ?? t.factors.app.title}</span>
          </a>
        </li>
      ))}
    </ul>
  );
}
