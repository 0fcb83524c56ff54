import type { Instant } from '@passledger/domain';
import type { ResetKind, ResetProof, TrendPeriod } from '@passledger/projections';
import { ListResets, type TrendStep } from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery } from '../../answer';
import { Card } from '../../components/messages';
import { useVisit } from '../../visit';
import { Table } from '../components/table';
import { useMay } from '../console-page';
import { KINDS, PROOFS } from '../labels';
import { BarChart, ColumnChart, Count } from './charts';
import { labelOf, PeriodChooser, STEP_HEADINGS } from './period';
import { StatesChart } from './states-chart';

const MOST_OPERATORS = 20;

export interface History {
  readonly step: TrendStep;
  readonly periods: readonly TrendPeriod[];
  /** The whole weeks that the chosen days touch. */
  readonly weeks: readonly TrendPeriod[];
}

type ResetsIn = (periods: readonly TrendPeriod[], filter?: object) => string | undefined;

/** Makes links to the reset log, for a visitor who may read it. */
function useResetsIn(now: Instant): ResetsIn {
  const readsResets = useMay()(ListResets);
  return (periods, filter) => {
    const [from, to] = [periods[0]?.from, periods.at(-1)?.to];
    const query = { from, to: to && to < now ? to : null, ...filter };
    return readsResets ? withQuery('/console/resets', query) : undefined;
  };
}

/** The resets of all these periods under each name that has any, the most first. */
function totalsBy(
  periods: readonly TrendPeriod[],
  by: 'byKind' | 'byProof' | 'byOperator',
): [string, number][] {
  const totals = new Map<string, number>();
  for (const [name, count] of periods.flatMap(({ resets }) => Object.entries(resets[by]))) {
    if (count > 0) totals.set(name, (totals.get(name) ?? 0) + count);
  }
  return [...totals].sort(([a, ofA], [b, ofB]) => ofB - ofA || a.localeCompare(b, 'en'));
}

/** The part of the dashboard that follows the chosen period. */
export function OverTime({ now, ...history }: History & { now: Instant }): VNode {
  const { timeZone } = useVisit();
  const resetsIn = useResetsIn(now);
  const { step, periods, weeks } = history;
  const chooser = <PeriodChooser now={now} step={step} periods={periods} />;
  if (periods.length === 0) return chooser;
  const label = ({ from }: TrendPeriod): string => labelOf(from, step, timeZone);
  return (
    <>
      {chooser}
      <StatesChart
        title={`Accounts at the end of each ${step}`}
        heading={STEP_HEADINGS[step]}
        data={periods.map((period) => ({ ...period.accounts, label: label(period) }))}
      />
      <ColumnChart
        title={`Resets in each ${step}`}
        columns={[STEP_HEADINGS[step], 'Resets']}
        data={periods.map((period) => ({
          label: label(period),
          count: period.resets.total,
          path: resetsIn([period]),
        }))}
      />
      <div class="columns">
        <BarChart
          title="Resets by kind"
          columns={['Kind', 'Resets']}
          data={totalsBy(periods, 'byKind').map(([kind, count]) => ({
            label: KINDS[kind as ResetKind],
            count,
            path: resetsIn(periods, { kind }),
          }))}
        />
        <BarChart
          title="Resets by proof"
          columns={['Proof', 'Resets']}
          data={totalsBy(periods, 'byProof').map(([proof, count]) => ({
            label: PROOFS[proof as ResetProof['type']],
            count,
            path: resetsIn(periods, { proof }),
          }))}
        />
        <BarChart
          title="Assisted resets by operator"
          columns={['Operator', 'Resets']}
          data={totalsBy(periods, 'byOperator')
            .slice(0, MOST_OPERATORS)
            .map(([operator, count]) => ({
              label: operator,
              count,
              path: resetsIn(periods, { operator, kind: 'assisted' }),
            }))}
        />
      </div>
      <OperatorsByWeek weeks={weeks} resetsIn={resetsIn} />
    </>
  );
}

/** The newest week comes first, so that it shows without scrolling. */
function OperatorsByWeek({
  weeks,
  resetsIn,
}: Pick<History, 'weeks'> & { resetsIn: ResetsIn }): VNode {
  const { timeZone } = useVisit();
  const title = 'Assisted resets by operator and week';
  const operators = totalsBy(weeks, 'byOperator');
  const columns = weeks.toReversed().map((week) => ({
    week,
    label: labelOf(week.from, 'week', timeZone),
    counts: new Map(Object.entries(week.resets.byOperator)),
  }));
  const rows = operators.slice(0, MOST_OPERATORS).map(([operator]) => [
    operator,
    ...columns.map(({ week, label, counts }) => {
      const count = counts.get(operator);
      if (!count) return <span class="hint">0</span>;
      const path = resetsIn([week], { operator, kind: 'assisted' });
      return <Count label={`${operator}, week from ${label}`} count={count} path={path} />;
    }),
  ]);
  return (
    <Card title={title}>
      <Table
        caption={title}
        columns={['Operator', ...columns.map(({ label }) => label)]}
        rows={rows}
        empty="There were none."
      />
      {rows.length > 0 && (
        <p class="hint">
          Each column is a whole week, from that Monday.
          {operators.length > MOST_OPERATORS &&
            ` These are the ${MOST_OPERATORS} busiest operators, and the CSV file has all.`}
        </p>
      )}
    </Card>
  );
}
