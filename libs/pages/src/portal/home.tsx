import { Controller } from '@nestjs/common';
import type { Session } from '@passledger/commands';
import { DAY, earliest, type RegisteredSystem } from '@passledger/domain';
import { GetOverview, ListOwnGroups, type Overview, type OwnGroup } from '@passledger/queries';
import type { VNode } from 'preact';
import type { Answer } from '../answer';
import { Badge, Callout, Card, Facts } from '../components/messages';
import { When } from '../components/when';
import { Call, PageRoute } from '../page-route';
import { requirementsText } from '../texts';
import { useVisit } from '../visit';
import { Activity } from './activity';
import { FactorAdvice } from './factors/advice';
import { Locks } from './locks';
import { changeWaitsUntil } from './password';
import { PortalPage } from './portal-page';

const SOON_DAYS = 14;

@Controller()
export class HomePages {
  @PageRoute('GET', '', GetOverview)
  async show(@Call() { caller, session }: Call): Promise<Answer> {
    const { accountName } = session;
    const overview = await caller.send(GetOverview, { session });
    const { items: groups } = await caller.send(ListOwnGroups, { accountName });
    return { view: <HomePage session={session} overview={overview} groups={groups} /> };
  }
}

interface Props {
  readonly session: Session;
  readonly overview: Overview;
  readonly groups: readonly OwnGroup[];
}

function HomePage({ session, overview, groups }: Props): VNode {
  const { t, time, href, asksQuestions, givenName = '' } = useVisit();
  const { accountName, systemsRefusing } = session;
  const { suspendedSystems, hasSecurityQuestions, locks, standing, startsAt } =
    overview.accountView;
  return (
    <PortalPage title={t.home.title(givenName || accountName)} wide>
      {standing === 'not-started' && startsAt !== null && (
        <Callout tone="info">{t.home.notStarted(time(startsAt))}</Callout>
      )}
      {systemsRefusing.length > 0 && (
        <Callout tone="warning">{t.home.refusing(systemsRefusing.join(', '))}</Callout>
      )}
      {suspendedSystems.length > 0 && (
        <Callout tone="bad">{t.home.suspended(suspendedSystems.join(', '))}</Callout>
      )}
      <FactorAdvice account={session.account} heightened={overview.heightened} />
      <Locks locks={locks} />
      {asksQuestions && !hasSecurityQuestions && (
        <Callout tone="info">
          <a href={href('/questions')}>{t.home.noQuestions}</a>
        </Callout>
      )}
      <div class="columns">
        <div>
          <Password session={session} overview={overview} />
          <Systems heightened={overview.heightened} />
          {groups.length > 0 && <Groups groups={groups} />}
        </div>
        <div>
          <Activity recent={overview.recent} />
        </div>
      </div>
    </PortalPage>
  );
}

function Password({ session, overview }: Pick<Props, 'session' | 'overview'>): VNode {
  const { t, time, href } = useVisit();
  const { setAt, expiresAt, changeAllowedAt } = overview.accountView.password;
  const { endsAt } = overview.accountView;
  const lastsUntil = earliest(endsAt, overview.deadline?.expiresAt);
  const endsFirst = endsAt !== null && endsAt === lastsUntil;
  // An expiry that comes after the account's end would promise time that the owner does not have.
  const deadline = endsFirst ? undefined : overview.deadline;
  const days = lastsUntil
    ? Math.floor((Date.parse(lastsUntil) - Date.parse(session.now)) / DAY)
    : Infinity;
  const countdown = endsFirst ? t.home.endsIn : t.home.daysLeft;
  const waitsUntil = changeWaitsUntil(session, changeAllowedAt);
  return (
    <Card title={t.home.password}>
      <p>
        <Badge tone={days < SOON_DAYS ? 'warning' : 'good'}>
          {lastsUntil ? countdown(days) : t.home.noExpiry}
        </Badge>
      </p>
      {deadline?.system && <p>{t.home.shorterLife(deadline.system)}</p>}
      <Facts
        facts={[
          deadline !== undefined && [t.home.expires, <When at={deadline.expiresAt} />],
          deadline?.system !== undefined &&
            expiresAt !== null && [t.home.elsewhere, <When at={expiresAt} />],
          endsAt !== null && [t.home.ends, <When at={endsAt} />],
          setAt !== null && [t.home.lastSet, <When at={setAt} />],
          [t.home.nextChange, waitsUntil ? t.home.from(time(waitsUntil)) : t.home.now],
        ]}
      />
      {!waitsUntil && (
        <a class="button" href={href('/password')}>
          {t.password.changeTitle}
        </a>
      )}
    </Card>
  );
}

function Systems({ heightened }: { heightened: readonly RegisteredSystem[] }): VNode {
  const { t } = useVisit();
  return (
    <Card title={t.home.systems}>
      {heightened.length === 0 ? (
        <p class="hint">{t.home.noSystems}</p>
      ) : (
        <ul class="rows">
          {heightened.map(({ name, requirements }) => (
            <li>
              {name}
              <span class="hint">{requirementsText(requirements, t)}</span>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

function Groups({ groups }: Pick<Props, 'groups'>): VNode {
  const { t, href } = useVisit();
  return (
    <Card title={t.groups.title}>
      <ul class="rows">
        {groups.map(({ name, collected }) => (
          <li>
            {collected ? (
              <>
                {name} <Badge tone="good">{t.groups.collected}</Badge>
              </>
            ) : (
              <a href={href(`/groups/${name}`)}>{t.groups.collect(name)}</a>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}
