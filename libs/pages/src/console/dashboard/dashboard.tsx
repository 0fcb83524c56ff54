import { Controller, Inject } from '@nestjs/common';
import { SendTestMail } from '@passledger/commands';
import { COUNTED_APART, type PasswordState } from '@passledger/domain';
import { Caller, HTTP_SETTINGS, trendsAsCsv, type HttpSettings } from '@passledger/http';
import { Ledger } from '@passledger/ledger';
import type { TrendPeriod } from '@passledger/projections';
import {
  GetDashboard,
  GetReadiness,
  ListPolicyVersions,
  ListTrends,
  type Dashboard,
  type Readiness,
  type TrendFilter,
} from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, withQuery, type Answer } from '../../answer';
import { Callout } from '../../components/messages';
import { Call, PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { Action, ConsolePage } from '../console-page';
import { figure, STANDING_BADGES, STATES } from '../labels';
import { tabsFor } from '../sections';
import { BarChart, ColumnChart, Count } from './charts';
import { OverTime, type History } from './over-time';
import { labelOf, periodIn } from './period';
import { Shortcomings } from './readiness';
import { SecondFactors } from './second-factors';

@Controller('console')
export class DashboardPages {
  constructor(
    private readonly ledger: Ledger,
    @Inject(HTTP_SETTINGS) private readonly settings: HttpSettings,
  ) {}

  @PageRoute('GET', '', ListPolicyVersions)
  enter(@Caller() caller: Caller): Answer {
    return { redirect: tabsFor((type) => caller.may(type))[0]?.path ?? '/' };
  }

  @PageRoute('GET', 'dashboard', GetDashboard)
  async show(@Call() { caller, form: query }: Call): Promise<Answer> {
    const dashboard = await caller.send(GetDashboard, {});
    const readiness = caller.may(GetReadiness) ? await caller.send(GetReadiness, {}) : undefined;
    const page = (history: History): Answer => ({
      view: <DashboardPage dashboard={dashboard} readiness={readiness} history={history} />,
    });
    const read = async (filter: TrendFilter): Promise<TrendPeriod[]> =>
      (await caller.send(ListTrends, { ...filter, limit: 1000 })).items;
    return attempt(
      async () => {
        const period = periodIn(query, this.settings.timeZone, dashboard.generatedAt);
        const periods = await read(period);
        const weeks = period.step === 'week' ? periods : await read({ ...period, step: 'week' });
        return page({ step: period.step, periods, weeks });
      },
      () => page({ step: 'day', periods: [], weeks: [] }),
    );
  }

  /** The file goes by days, whatever the step of the charts. */
  @PageRoute('GET', 'trends.csv', ListTrends)
  async download(@Call() { caller, form: query }: Call): Promise<Answer> {
    const { from, to, timeZone } = periodIn(query, this.settings.timeZone, this.ledger.clock.now());
    return { data: await trendsAsCsv(caller, { from, to, timeZone }) };
  }
}

function accountsWith(filter: Record<string, string>): string {
  return withQuery('/console/accounts', filter);
}

function DashboardPage({
  dashboard,
  readiness,
  history,
}: {
  dashboard: Dashboard;
  readiness?: Readiness;
  history: History;
}): VNode {
  const { time, timeZone } = useVisit();
  const { accounts, upcomingExpiries, damagedStreams } = dashboard;
  const byState = Object.entries(STATES).map(([state, look]) => ({
    ...look,
    count: accounts.byState[state as PasswordState],
    path: accountsWith({ state, withinDates: 'true' }),
  }));
  for (const standing of COUNTED_APART) {
    const count = accounts.byState[standing];
    byState.push({ ...STANDING_BADGES[standing], count, path: accountsWith({ standing }) });
  }
  const expiries = upcomingExpiries.map(({ from, to, count }) => ({
    label: labelOf(from, 'week', timeZone),
    count,
    path: accountsWith({ expiresAfter: from, expiresBy: to, expiresBeforeEnd: 'true' }),
  }));
  return (
    <ConsolePage
      title="Dashboard"
      actions={
        <>
          <span class="hint">
            {time(dashboard.generatedAt)}. Projection lag:{' '}
            {figure(Math.round(dashboard.projectionLagSeconds))} s
          </span>
          <Action sends={SendTestMail} path="/console/mail/test" label="Send a test mail" />
        </>
      }
    >
      {damagedStreams.length > 0 && (
        <Callout tone="bad">
          These streams failed their integrity check, and are not acted on:{' '}
          {damagedStreams.join(', ')}.
        </Callout>
      )}
      {readiness && <Shortcomings {...readiness} />}
      <Figures {...dashboard} />
      <div class="columns charts">
        <BarChart title="Accounts by state" columns={['State', 'Accounts']} data={byState} />
        <div>
          <ColumnChart
            title={`Expiries in the next ${expiries.length} weeks`}
            columns={['Week from', 'Passwords']}
            data={expiries}
          />
          <SecondFactors {...dashboard.secondFactors} />
        </div>
      </div>
      <OverTime now={dashboard.generatedAt} {...history} />
    </ConsolePage>
  );
}

function Figures({ accounts, mail }: Dashboard): VNode {
  const figures = [
    { label: 'Accounts', count: accounts.total, path: accountsWith({}) },
    { label: 'Locked', count: accounts.locked, path: accountsWith({ only: 'locked' }) },
    { label: 'Suspended', count: accounts.suspended, path: accountsWith({ only: 'suspended' }) },
    { label: 'Mail waiting', count: mail.waiting, path: '/console/mail/waiting' },
    { label: 'Mail refused', count: mail.refused, path: '/console/mail/refused' },
  ];
  return (
    <dl class="figures">
      {figures.map((datum) => (
        <div>
          <dt>{datum.label}</dt>
          <dd>
            <Count {...datum} />
          </dd>
        </div>
      ))}
    </dl>
  );
}
