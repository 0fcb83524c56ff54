import { Controller } from '@nestjs/common';
import { AcknowledgePolicies, type Session } from '@passledger/commands';
import { inForce, type Policy } from '@passledger/domain';
import { invalid, PortalSession } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { Checkbox, PostForm } from '../components/forms';
import { Card } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { PortalPage } from './portal-page';
import { Steps } from './steps';

/** Clause 23b. */
@Controller('policies')
export class PoliciesPages {
  @PageRoute('GET', '', AcknowledgePolicies, ['acknowledge-policies'])
  show(@PortalSession() { policyHistory }: Session): Answer {
    return { view: <PoliciesPage policy={inForce(policyHistory).policy} /> };
  }

  @PageRoute('POST', '', AcknowledgePolicies, ['acknowledge-policies'])
  acknowledge(@Call() { caller, session, form }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      if (!form.has('acknowledged')) throw invalid('The box is not ticked.', 'acknowledged');
      await caller.send(AcknowledgePolicies, { session });
      return { redirect: '/' };
    };
    return attempt(act, () => this.show(session));
  }
}

function PoliciesPage({ policy }: { policy: Policy }): VNode {
  const { t, locale } = useVisit();
  const translated = locale === 'zh-Hans' ? policy.acknowledgementTextZh : null;
  const lines = (translated ?? policy.acknowledgementText)
    .split('\n')
    .filter((line) => line.trim());
  return (
    <PortalPage title={t.policies.title} lead={<Steps />}>
      <Card>
        <p>{t.policies.intro}</p>
        <ul lang={translated === null ? 'en' : locale}>
          {lines.map((line) => (
            <li>{line}</li>
          ))}
        </ul>
        <PostForm>
          <Checkbox name="acknowledged" label={t.policies.agree} />
          <button>{t.controls.continue}</button>
        </PostForm>
      </Card>
    </PortalPage>
  );
}
