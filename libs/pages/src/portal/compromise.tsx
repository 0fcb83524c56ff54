import { Controller } from '@nestjs/common';
import { ReportOwnCompromise, type Session } from '@passledger/commands';
import { Caller, OwnCompromiseBody, PortalSession, validated, type Form } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../answer';
import { PostForm, TextArea } from '../components/forms';
import { Card } from '../components/messages';
import { Fields, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { PortalPage } from './portal-page';

/** Clause 9. */
@Controller('compromise')
export class CompromisePages {
  @PageRoute('GET', '', ReportOwnCompromise)
  show(): Answer {
    return { view: <CompromisePage /> };
  }

  @PageRoute('POST', '', ReportOwnCompromise)
  report(
    @Caller() caller: Caller,
    @PortalSession() session: Session,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { reason } = validated(OwnCompromiseBody, { reason: form.text('reason') });
      const { accountName } = await caller.send(ReportOwnCompromise, { session, reason });
      return { redirect: withQuery('/sign-in', { notice: 'reported', account: accountName }) };
    };
    return attempt(act, () => this.show());
  }
}

function CompromisePage(): VNode {
  const { compromise } = useVisit().t;
  return (
    <PortalPage title={compromise.title}>
      <Card>
        <p>{compromise.intro}</p>
        <ul>
          {compromise.effects.map((effect) => (
            <li>{effect}</li>
          ))}
        </ul>
        <PostForm>
          <TextArea
            name="reason"
            label={compromise.reason}
            hint={compromise.hint}
            rows={4}
            required
          />
          <button class="danger">{compromise.send}</button>
        </PostForm>
      </Card>
    </PortalPage>
  );
}
