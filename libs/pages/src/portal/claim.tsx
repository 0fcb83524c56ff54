import { Controller, Param } from '@nestjs/common';
import { CollectIssuedPassword, type CollectedPassword } from '@passledger/commands';
import { Caller, TokenBody } from '@passledger/http';
import { GetClaimOwner } from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery, type Answer } from '../answer';
import { PostForm } from '../components/forms';
import { Callout, Card, Facts, Secret } from '../components/messages';
import { PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { PortalPage } from './portal-page';

/** Clause 18. Mail scanners open links, so only the button spends this one. */
@Controller('claim/:token')
export class ClaimPages {
  @PageRoute('GET', '', CollectIssuedPassword)
  async offer(@Caller() caller: Caller, @Param() { token }: TokenBody): Promise<Answer> {
    return {
      view: <Offer />,
      reader: await caller.send(GetClaimOwner, { token }),
    };
  }

  @PageRoute('POST', '', CollectIssuedPassword)
  async collect(@Caller() caller: Caller, @Param() link: TokenBody): Promise<Answer> {
    const collected = await caller.send(CollectIssuedPassword, link);
    return { view: <Collected {...collected} />, reader: collected.accountName };
  }
}

function Offer(): VNode {
  const { claim } = useVisit().t;
  return (
    <PortalPage title={claim.title}>
      <Card>
        <p>{claim.intro}</p>
        <Callout tone="info">{claim.prepare}</Callout>
        <PostForm>
          <button>{claim.show}</button>
        </PostForm>
      </Card>
    </PortalPage>
  );
}

function Collected({ accountName, password, expiresAt }: CollectedPassword): VNode {
  const { t, time, href } = useVisit();
  return (
    <PortalPage title={t.claim.shownTitle} shownOnce>
      <Callout tone="warning">{t.claim.once}</Callout>
      <Card>
        <Secret value={password} />
        <p class="hint">{t.claim.exactly}</p>
        <Facts
          facts={[
            [t.labels.accountName, accountName],
            expiresAt !== null && [t.labels.validUntil, time(expiresAt)],
          ]}
        />
        <p>{t.claim.next}</p>
        <a
          class="button"
          href={href(withQuery('/sign-in', { account: accountName }))}
          target="_blank"
        >
          {t.claim.signIn}
        </a>
      </Card>
    </PortalPage>
  );
}
