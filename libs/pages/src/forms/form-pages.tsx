import { Controller, Param } from '@nestjs/common';
import { Sessions, SignIn, SignOut } from '@passledger/commands';
import { Field, line, name, type AdmittedRequest } from '@passledger/http';
import type { VNode } from 'preact';
import { changeQuery, type Answer } from '../answer';
import { Browser } from '../browser';
import { Card } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import { PortalPage } from '../portal/portal-page';
import { useVisit } from '../visit';
import { FormOutcomes } from './outcomes';
import { pageSecrets, unseal } from './sealed';
import { UNSENT, UNSENT_PATH, UnsentForms } from './unsent-forms';

class SubmissionPath {
  @Field(line(64)) id!: string;
}

class OutcomePath extends SubmissionPath {
  @Field(name) accountName!: string;
}

/** The pages that any form can lead to: its outcome, or the way back to it if it was not sent. */
@Controller()
export class FormPages {
  constructor(
    private readonly outcomes: FormOutcomes,
    private readonly unsent: UnsentForms,
    private readonly sessions: Sessions,
    private readonly browser: Browser,
  ) {}

  /** It needs no session, because the outcome of a compromise report is read after signing out. */
  @PageRoute('GET', 'outcome/:accountName/:id', SignIn)
  async showOutcome(@Call() { request }: Call, @Param() sent: OutcomePath): Promise<Answer> {
    const token = this.browser.cookie(request, 'session') ?? '';
    const session = token ? await this.sessions.find(token) : undefined;
    (request as AdmittedRequest).session = session;
    const gone: Answer = session ? { view: <NoOutcomePage why="gone" /> } : { redirect: '/' };
    const found = await this.outcomes.find(sent, session?.actor.roles);
    if (!found) return gone;
    const { known, settle } = found;
    if (known === 'unknown') return { view: <NoOutcomePage why="unknown" /> };
    if ('redirect' in known) return known;

    const { live, ended, signedOut } = pageSecrets(sent.id, token);
    const open = (sealed: string): string | undefined =>
      (session && unseal(sealed, live)) ?? unseal(sealed, ended) ?? unseal(sealed, signedOut);
    const first = known.first && request.method === 'GET' && open(known.first);
    // Of two requests that race, only the one that removes the secret may show it.
    const html = first && (await settle({ page: known.page })) ? first : open(known.page);
    return html ? { html } : gone;
  }

  @PageRoute('GET', `${UNSENT_PATH}/:id`, SignOut)
  async returnToForm(
    @Call() { session, request }: Call,
    @Param() { id }: SubmissionPath,
  ): Promise<Answer> {
    const draft = await this.unsent.find(session.accountName, id, request);
    return { redirect: draft ? changeQuery(draft.page, { [UNSENT]: id }) : UNSENT_PATH };
  }

  @PageRoute('GET', UNSENT_PATH, SignOut)
  showLost(): Answer {
    return { view: <NoOutcomePage why="lost" /> };
  }
}

function NoOutcomePage({ why }: { why: 'gone' | 'unknown' | 'lost' }): VNode {
  const { t, href } = useVisit();
  const { title, text } = t.forms[why];
  return (
    <PortalPage title={title}>
      <Card>
        <p>{text}</p>
        <a class="button" href={href('/')}>
          {t.frame.start}
        </a>
      </Card>
    </PortalPage>
  );
}
