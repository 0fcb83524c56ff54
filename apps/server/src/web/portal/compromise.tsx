import { Controller } from '@nestjs/common';
import { ReportCompromise, type Session } from '@passledger/commands';
import type { Context } from '@passledger/ledger';
import type { VNode } from 'preact';
import { OwnCompromiseBody } from '../../api/portal.controller';
import type { Form } from '../../http/form';
import { Caller, PortalSession } from '../../http/route';
import { validated } from '../../http/validation';
import { attempt, withQuery, type Answer } from '../answer';
import { PostForm, TextArea } from '../components/forms';
import { Card } from '../components/messages';
import { Fields, PageRoute } from '../page-route';
import { Pages } from '../pages';
import { useVisit } from '../visit';
import { PortalPage } from './portal-page';

/** Clause 9. */
@Controller('compromise')
export class CompromisePages extends Pages {
  @PageRoute('GET', '', 'portal')
  show(): Answer {
    return { view: <CompromisePage /> };
  }

  @PageRoute('POST', '', 'portal')
  report(
    @Caller() context: Context,
    @PortalSession() { accountName }: Session,
    @Fields() form: Form,
  ): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { reason } = validated(OwnCompromiseBody, { reason: form.text('reason') });
      await this.commands.execute(
        new ReportCompromise(context, { accountName, reason, revoke: false }),
      );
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
