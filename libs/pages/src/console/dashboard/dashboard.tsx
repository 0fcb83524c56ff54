import { Controller } from '@nestjs/common';
import { SendTestMail } from '@passledger/commands';
import { after, COUNTED_APART, DAY, type PasswordState } from '@passledger/domain';
import { Caller } from '@passledger/http';
import type { ResetKind, ResetProof } from '@passledger/projections';
import {
  GetDashboard,
  GetReadiness,
  ListPolicyVersions,
  ListResets,
  type Dashboard,
  type Readiness,
} from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery, type Answer } from '../../answer';
import { Callout } from '../../components/messages';
import { PageRoute } from '../../page-route';
import { useVisit } from '../../visit';
import { Action, ConsolePage, useMay } from '../console-page';
import { figure, KINDS, PROOFS, STANDING_BADGES, STATES } from '../labels';
import { tabsFor } from '../sections';
import { BarChart, ColumnChart, Count } from './charts';
import { Shortcomings } from './readiness';

@Controller('console')
export class DashboardPages {
  @PageRoute('GET', '', ListPolicyVersions)
  enter(@Caller() caller: Caller): Answer {
    return { redirect: tabsFor((type) => caller.may(type))[0]?.path ?? '/' };
  }

  @PageRoute('GET', 'dashboard', GetDashboard)
  async show(@Caller() caller: Caller): Promise<Answer> {
    const dashboard = await caller.send(GetDashboard, {});
    const readiness = caller.may(GetReadiness) ? await caller.send(GetReadiness, {}) : undefined;
    return { view: <DashboardPage dashboard={dashboard} readiness={readiness} /> };
  }
}

function dayOf(at: string, timeZone: string): string {
  return new Date(at).toLocaleDateString('en-GB', { day: 'numeric', month: 'short', timeZone });
}

function accountsWith(filter: Record<string, string>): string {
  return withQuery('/console/accounts', filter);
}

function DashboardPage({
  dashboard,
  readiness,
}: {
  dashboard: Dashboard;
  readiness?: Readiness;
}): VNode {
  const { time, timeZone } = useVisit();
  const readsResets = useMay()(ListResets);
  const { accounts, upcomingExpiries, resets, damagedStreams } = dashboard;
  const resetsWith = (filter: Record<string, string>): string | undefined =>
    readsResets ? withQuery('/console/resets', { from: resets.from, ...filter }) : undefined;
  const days = `the last ${resets.byDay.length} days`;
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
    label: dayOf(from, timeZone),
    count,
    path: accountsWith({ expiresAfter: from, expiresBy: to, expiresBeforeEnd: 'true' }),
  }));
  const byDay = resets.byDay.map(({ day, count }) => ({
    label: dayOf(day, 'UTC'),
    count,
    path: resetsWith({ from: after(day, 0), to: after(day, DAY) }),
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
        <ColumnChart
          title={`Expiries in the next ${expiries.length} weeks`}
          columns={['Week from', 'Passwords']}
          data={expiries}
        />
      </div>
      <ColumnChart
        title={`Resets in ${days} (UTC days)`}
        columns={['Day', 'Resets']}
        data={byDay}
      />
      <div class="columns">
        <BarChart
          title="Resets by kind"
          columns={['Kind', 'Resets']}
          data={resets.byKind.map(({ kind, count }) => ({
            label: KINDS[kind as ResetKind],
            count,
            path: resetsWith({ kind }),
          }))}
        />
        <BarChart
          title="Resets by proof"
          columns={['Proof', 'Resets']}
          data={resets.byProof.map(({ proof, count }) => ({
            label: PROOFS[proof as ResetProof['type']],
            count,
            path: resetsWith({ proof }),
          }))}
        />
        <BarChart
          title="Assisted resets by operator"
          columns={['Operator', 'Resets']}
          data={resets.byOperator.map(({ operator, count }) => ({
            label: operator,
            count,
            path: resetsWith({ operator, kind: 'assisted' }),
          }))}
        />
      </div>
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
