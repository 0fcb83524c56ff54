import { Controller } from '@nestjs/common';
import type { PasswordState } from '@passledger/domain';
import { Caller } from '@passledger/http';
import {
  GetDashboard,
  ListAccounts,
  ListPolicyVersions,
  type Dashboard,
} from '@passledger/projections';
import type { VNode } from 'preact';
import type { Answer } from '../answer';
import { Callout, Card } from '../components/messages';
import { When } from '../components/when';
import { PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { BarChart, ColumnChart, figure, type Datum } from './charts';
import { ConsolePage, SECTIONS, useMay } from './console-page';
import { KINDS, PROOFS, STATES } from './labels';
import { Table } from './table';

@Controller('console')
export class DashboardPages {
  @PageRoute('GET', '', ListPolicyVersions)
  enter(@Caller() caller: Caller): Answer {
    return { redirect: SECTIONS.find(({ sends }) => caller.may(sends))?.path ?? '/' };
  }

  @PageRoute('GET', 'dashboard', GetDashboard)
  async show(@Caller() caller: Caller): Promise<Answer> {
    return { view: <DashboardPage {...await caller.send(GetDashboard, {})} /> };
  }
}

function dayOf(at: string, timeZone: string): string {
  return new Date(at).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', timeZone });
}

function labelled<Key extends string>(
  rows: readonly (Record<Key, string> & { count: number })[],
  key: Key,
  labels: Record<string, string> = {},
): Datum[] {
  return rows.map((row) => ({
    label: Object.hasOwn(labels, row[key]) ? String(labels[row[key]]) : row[key],
    count: row.count,
  }));
}

function DashboardPage(dashboard: Dashboard): VNode {
  const { time, timeZone } = useVisit();
  const { accounts, upcomingExpiries, resets, mail, damagedStreams } = dashboard;
  const days = `the last ${resets.byDay.length} days`;
  const byState = Object.entries(STATES).map(([state, look]) => ({
    ...look,
    count: accounts.byState[state as PasswordState],
  }));
  const expiries = upcomingExpiries.map(({ from, count }) => ({
    label: dayOf(from, timeZone),
    count,
  }));
  const byDay = resets.byDay.map(({ day, count }) => ({ label: dayOf(day, 'UTC'), count }));
  return (
    <ConsolePage
      title="Dashboard"
      actions={<span class="hint">{time(dashboard.generatedAt)}</span>}
    >
      {damagedStreams.length > 0 && (
        <Callout tone="bad">
          These streams failed their integrity check, and are not acted on:{' '}
          {damagedStreams.join(', ')}.
        </Callout>
      )}
      <Figures {...dashboard} />
      <div class="columns charts">
        <Chart
          as={BarChart}
          title="Accounts by state"
          columns={['Password', 'Accounts']}
          data={byState}
        />
        <Chart
          as={ColumnChart}
          title={`Expiries in the next ${expiries.length} weeks`}
          columns={['Week from', 'Passwords']}
          data={expiries}
        />
      </div>
      <Chart
        as={ColumnChart}
        title={`Resets in ${days} (UTC days)`}
        columns={['Day', 'Resets']}
        data={byDay}
      />
      <div class="columns">
        <Chart
          as={BarChart}
          title="Resets by kind"
          columns={['Kind', 'Resets']}
          data={labelled(resets.byKind, 'kind', KINDS)}
        />
        <Chart
          as={BarChart}
          title="Resets by proof"
          columns={['Proof', 'Resets']}
          data={labelled(resets.byProof, 'proof', PROOFS)}
        />
        <Chart
          as={BarChart}
          title="Assisted resets by operator"
          columns={['Operator', 'Resets']}
          data={labelled(resets.byOperator, 'operator')}
        />
      </div>
      {mail.lastRefused.length > 0 && (
        <Card title="Mail that the mail server refused">
          <Table
            caption="Refused mail"
            columns={['Time', 'Mail', 'Account']}
            rows={mail.lastRefused.map(({ occurredAt, kind, accountName }) => [
              <When at={occurredAt} />,
              kind,
              accountName ?? '–',
            ])}
          />
        </Card>
      )}
    </ConsolePage>
  );
}

function Chart({
  as: Drawn,
  ...chart
}: Parameters<typeof BarChart>[0] & { as: typeof BarChart }): VNode {
  return (
    <Card title={chart.title}>
      <Drawn {...chart} />
    </Card>
  );
}

function Figures({ accounts, mail, projectionLagSeconds }: Dashboard): VNode {
  const { href } = useVisit();
  const isLinked = useMay()(ListAccounts) && accounts.locked > 0;
  const figures = {
    Accounts: figure(accounts.total),
    Locked: isLinked ? (
      <a href={href('/console/accounts?locked=true')}>
        {figure(accounts.locked)}
        <span class="unseen"> locked accounts</span>
      </a>
    ) : (
      figure(accounts.locked)
    ),
    Suspended: figure(accounts.suspended),
    'Mail waiting': figure(mail.waiting),
    'Mail refused': figure(mail.refused),
    'Projection lag': `${figure(Math.round(projectionLagSeconds))} s`,
  };
  return (
    <dl class="figures">
      {Object.entries(figures).map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
