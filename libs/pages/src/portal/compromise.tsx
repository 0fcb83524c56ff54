import { Controller } from '@nestjs/common';
import { ReportOwnCompromise, type Reported } from '@passledger/commands';
import { OwnCompromiseBody, validated, type AdmittedRequest } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../answer';
import { Browser } from '../browser';
import { PostForm, TextArea } from '../components/forms';
import { Callout, Card } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { PortalPage } from './portal-page';

/** Clause 9. */
@Controller('compromise')
export class CompromisePages {
  constructor(private readonly browser: Browser) {}

  @PageRoute('GET', '', ReportOwnCompromise)
  show(): Answer {
    return { view: <CompromisePage /> };
  }

  @PageRoute('POST', '', ReportOwnCompromise)
  report(@Call() { caller, session, form, reply }: Call): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { reason } = validated(OwnCompromiseBody, { reason: form.text('reason') });
      const reported = await caller.send(ReportOwnCompromise, { session, reason });
      this.browser.keepMarks(reply, reported);
      // The report has ended the session, so what follows is for someone who is signed out.
      this.browser.setCookie(reply, 'session', null);
      (reply.request as AdmittedRequest).session = undefined;
      const { accountName, keysMade, lateFactors } = reported;
      return keysMade || lateFactors
        ? { view: <ReportedPage {...reported} />, reader: accountName }
        : { redirect: withQuery('/sign-in', { notice: 'reported', account: accountName }) };
    };
    return attempt(act, () => this.show());
  }
}

function CompromisePage(): VNode {
  const { t, securityMailbox } = useVisit();
  const { compromise } = t;
  const refusals = { 'rate-limited': { reasons: [compromise.tooMany(securityMailbox)] } };
  return (
    <PortalPage title={compromise.title} refusals={refusals}>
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

/** Lists the API keys and second factors that someone with the password may have added. */
function ReportedPage({ accountName, keysMade, lateFactors }: Reported): VNode {
  const { t, href } = useVisit();
  const { reported } = t;
  const list = (title: string, hint: string, items: readonly string[]): VNode => (
    <Card title={title}>
      <p>{hint}</p>
      <ul>
        {items.map((item) => (
          <li>{item}</li>
        ))}
      </ul>
    </Card>
  );
  return (
    <PortalPage title={reported.title} shownOnce>
      <Callout tone="good">{t.notices.reported}</Callout>
      {keysMade &&
        list(
          reported.keys,
          reported.keysHint,
          keysMade.map(({ name }) => name),
        )}
      {lateFactors &&
        list(
          reported.factors,
          reported.factorsHint,
          lateFactors.map((kind) => reported.kinds[kind]),
        )}
      <a class="button" href={href(withQuery('/sign-in', { account: accountName }))}>
        {t.signIn.title}
      </a>
    </PortalPage>
  );
}
