import { Controller, Param } from '@nestjs/common';
import { CollectGroupPassword, type GroupCopy } from '@passledger/commands';
import { GroupCollectionBody, NamePath, validated } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { PostForm } from '../components/forms';
import { Callout, Card, Facts, Secret, WithSecret } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { CurrentPassword, currentPasswordIn } from './current-password';
import { PortalPage } from './portal-page';

/** Clause 20. The form is the same for any name, so it tells no one which groups exist. */
@Controller('groups/:name')
export class GroupPasswordPages {
  @PageRoute('GET', '', CollectGroupPassword)
  show(@Param() { name }: NamePath): Answer {
    return { view: <CollectPage group={name} /> };
  }

  @PageRoute('POST', '', CollectGroupPassword)
  collect(@Call() { caller, session, form }: Call, @Param() { name }: NamePath): Promise<Answer> {
    const act = async (): Promise<Answer> => {
      const { currentPassword } = validated(GroupCollectionBody, {
        currentPassword: currentPasswordIn(form),
      });
      const copy = await caller.send(CollectGroupPassword, { session, name, currentPassword });
      return { view: <Collected {...copy} /> };
    };
    return attempt(act, () => this.show({ name }));
  }
}

function CollectPage({ group }: { group: string }): VNode {
  const { t } = useVisit();
  const refusals = {
    'link-gone': { reasons: [t.groupReplacing] },
    'not-found': { reasons: [t.notAMember] },
  };
  return (
    <PortalPage title={t.groups.collect(group)} refusals={refusals}>
      <Card>
        <p>{t.groups.intro}</p>
        <PostForm>
          <CurrentPassword />
          <button>{t.groups.show}</button>
        </PostForm>
      </Card>
    </PortalPage>
  );
}

function Collected({ group, password, expiresAt }: GroupCopy): VNode {
  const { t, time, href } = useVisit();
  return (
    <PortalPage title={t.groups.shownTitle(group)} shownOnce>
      <WithSecret>
        <Callout tone="warning">{t.claim.once}</Callout>
      </WithSecret>
      <Card>
        <Secret value={password} />
        <WithSecret>
          <p class="hint">{t.claim.exactly}</p>
        </WithSecret>
        {expiresAt && <Facts facts={[[t.labels.validUntil, time(expiresAt)]]} />}
        <a href={href('/')}>{t.groups.back}</a>
      </Card>
    </PortalPage>
  );
}
