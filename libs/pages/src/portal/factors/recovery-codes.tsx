import { Controller } from '@nestjs/common';
import { RenewRecoveryCodes, type Enrolled, type Session } from '@passledger/commands';
import { isEnrolled } from '@passledger/domain';
import { PortalSession } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../../answer';
import { Callout, Card, Secret, WithSecret } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { FACTORS_PATH } from '../paths';
import { PortalPage } from '../portal-page';
import { ownerProofIn, ProofPage } from './proof';

@Controller(`${FACTORS_PATH}/recovery-codes`)
export class RecoveryCodePages {
  @PageRoute('GET', '', RenewRecoveryCodes)
  show(@PortalSession() { account }: Session): Answer {
    return isEnrolled(account) ? { view: <RenewPage /> } : { redirect: FACTORS_PATH };
  }

  @PageRoute('POST', '', RenewRecoveryCodes)
  renew(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { recoveryCodes } = await caller.send(RenewRecoveryCodes, ownerProofIn(form, session));
      return { view: <CodesPage codes={recoveryCodes} next={FACTORS_PATH} /> };
    };
    return attempt(act, () => this.show(session));
  }
}

/** After a factor is added: the codes that came with it, if any did. */
export function enrolled({ recoveryCodes }: Enrolled): Answer {
  const next = withQuery(FACTORS_PATH, { notice: 'factor-added' });
  return recoveryCodes.length > 0
    ? { view: <CodesPage codes={recoveryCodes} next={next} /> }
    : { redirect: next };
}

function RenewPage(): VNode {
  const { codes } = useVisit().t.factors;
  return (
    <ProofPage title={codes.renew} act={codes.show}>
      <p>{codes.renewing}</p>
    </ProofPage>
  );
}

function CodesPage({ codes, next }: { codes: readonly string[]; next: string }): VNode {
  const { t, href } = useVisit();
  const texts = t.factors.codes;
  return (
    <PortalPage title={texts.shownTitle} shownOnce>
      <WithSecret>
        <Callout tone="warning">{texts.once}</Callout>
      </WithSecret>
      <Card>
        <p>{texts.intro}</p>
        <Secret value={codes.join('\n')} />
        <WithSecret>
          <p class="hint">{texts.keep}</p>
        </WithSecret>
        <a class="button" href={href(next)}>
          {texts.kept}
        </a>
      </Card>
    </PortalPage>
  );
}
