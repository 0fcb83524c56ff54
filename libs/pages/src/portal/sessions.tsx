import { Controller } from '@nestjs/common';
import { EndSessions, type OpenSession } from '@passledger/commands';
import type { Page } from '@passledger/projections';
import { ListOwnSignIns, type SignInRow } from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../answer';
import { PostForm } from '../components/forms';
import { Badge, Card } from '../components/messages';
import { When } from '../components/when';
import { Call, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { Dispute } from './activity';
import { deviceOf } from './device';
import { PortalPage } from './portal-page';

const SIGN_INS_A_PAGE = 15;

/** Who is in the account now, and who has used or tried its password. */
@Controller('sessions')
export class SessionPages {
  @PageRoute('GET', '', ListOwnSignIns)
  async show(
    @Call() { caller, session: { accountName, all }, form: query }: Call,
  ): Promise<Answer> {
    const page = { limit: SIGN_INS_A_PAGE, cursor: query.text('cursor') };
    const signIns = await caller.send(ListOwnSignIns, { ...page, accountName });
    return { view: <SessionsPage sessions={all} signIns={signIns} /> };
  }

  @PageRoute('POST', '', EndSessions)
  end(@Call() call: Call): Promise<Answer> {
    const { caller, session, form } = call;
    const act = async (): Promise<Answer> => {
      const id = form.text('id');
      await caller.send(EndSessions, { session, id });
      return { redirect: `/sessions?notice=${id ? 'session-closed' : 'sessions-closed'}` };
    };
    return attempt(act, () => this.show(call));
  }
}

interface Props {
  readonly sessions: readonly OpenSession[];
  readonly signIns: Page<SignInRow>;
}

function SessionsPage({ sessions, signIns }: Props): VNode {
  const texts = useVisit().t.sessions;
  return (
    <PortalPage title={texts.title} refusals={{ 'not-found': { reasons: [texts.gone] } }} wide>
      <div class="columns">
        <div>
          <OpenSessions sessions={sessions} />
        </div>
        <div>
          <SignIns {...signIns} />
        </div>
      </div>
    </PortalPage>
  );
}

function OpenSessions({ sessions }: Pick<Props, 'sessions'>): VNode {
  const texts = useVisit().t.sessions;
  return (
    <Card title={texts.open}>
      <p class="hint">{texts.openHint}</p>
      <PostForm action="/sessions">
        <ul class="rows">
          {sessions.map(({ id, agent, address, openedAt, seenAt, current }) => (
            <li class="with-action">
              <div id={`session-${id}`}>
                {deviceOf(agent) ?? texts.unknownDevice}
                {address && <span class="hint">{address}</span>}
                <span class="hint">
                  {texts.opened}
                  <When at={openedAt} />
                </span>
                <span class="hint">
                  {texts.seen}
                  <When at={seenAt} />
                </span>
              </div>
              {current ? (
                <Badge tone="info">{texts.current}</Badge>
              ) : (
                <button class="quiet" name="id" value={id} aria-describedby={`session-${id}`}>
                  {texts.end}
                </button>
              )}
            </li>
          ))}
        </ul>
        {sessions.length > 1 && <button>{texts.endOthers}</button>}
      </PostForm>
    </Card>
  );
}

function SignIns({ items, next }: Page<SignInRow>): VNode {
  const { t, href } = useVisit();
  const texts = t.sessions;
  const results: Record<string, string | undefined> = texts.results;
  return (
    <Card title={texts.signIns}>
      <p class="hint">{items.length > 0 ? texts.signInsHint : texts.noSignIns}</p>
      <ol class="rows">
        {items.map(({ occurredAt, action, result, caller, system, address }) => (
          <li class="with-action">
            <div>
              {action === 'sign-in' ? texts.portal : (system ?? caller)}
              <span class="hint">
                <When at={occurredAt} />
                {address && ` · ${address}`}
              </span>
            </div>
            <Badge
              tone={
                result === 'ok' ? 'good' : result === 'second-factor-required' ? 'info' : 'warning'
              }
            >
              {results[result] ?? texts.refused}
            </Badge>
          </li>
        ))}
      </ol>
      {next && (
        <p>
          <a href={href(withQuery('/sessions', { cursor: next }))}>{texts.older}</a>
        </p>
      )}
      <Dispute />
    </Card>
  );
}
