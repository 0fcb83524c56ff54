import type { TrendPeriod } from '@passledger/projections';
import type { VNode } from 'preact';
import { Card } from '../../components/messages';
import { Table } from '../components/table';
import { figure, STANDING_BADGES, STATES } from '../labels';
import { AsTable, AxisLabels, BASE, HEIGHT, percent, TOP } from './charts';

type State = keyof TrendPeriod['accounts']['byState'];

/** From the bottom of a column to its top. */
const LAYERS = Object.entries({
  ...STATES,
  'not-started': STANDING_BADGES['not-started'],
  ended: STANDING_BADGES.ended,
}).map(([state, { label }]) => ({ state: state as State, label }));

interface Props {
  readonly title: string;
  /** The heading of the table's first column. */
  readonly heading: string;
  readonly data: readonly (TrendPeriod['accounts'] & { readonly label: string })[];
}

/** Each column stacks the accounts by their state at the end of its period. */
export function StatesChart({ title, heading, data }: Props): VNode {
  const layers = LAYERS.filter(({ state }) => data.some(({ byState }) => byState[state] > 0));
  const most = Math.max(1, ...data.map(({ total }) => total));
  const heightOf = (count: number): number => (count / most) * (BASE - TOP);
  const slot = 1 / data.length;
  const columns = data.map(({ label: period, byState }, index) => {
    let below = 0;
    return layers.map(({ state, label }) => {
      const count = byState[state];
      below += count;
      return (
        count > 0 && (
          <rect
            class={`layer-${state}`}
            x={percent((index + 0.14) * slot)}
            y={(BASE - heightOf(below)).toFixed(1)}
            width={percent(0.72 * slot)}
            height={heightOf(count).toFixed(1)}
          >
            <title>{`${period}, ${label}: ${figure(count)}`}</title>
          </rect>
        )
      );
    });
  });
  return (
    <Card title={title}>
      <svg
        class="chart"
        width="100%"
        height={HEIGHT}
        role="img"
        aria-label={`${title}. The table below has the figures.`}
      >
        <line class="scale" x1="0" x2="100%" y1={TOP - 0.5} y2={TOP - 0.5} />
        <text class="scale" x="0" y={TOP - 6}>
          {figure(most)}
        </text>
        {columns}
        <AxisLabels labels={data.map(({ label }) => label)} />
      </svg>
      <ul class="legend">
        {layers.map(({ state, label }) => (
          <li class={`layer-${state}`}>{label}</li>
        ))}
      </ul>
      <AsTable title={title}>
        <Table
          caption={title}
          columns={[heading, ...layers.map(({ label }) => label), 'All', 'With a second factor']}
          rows={data.map(({ label, byState, total, withSecondFactor }) => [
            label,
            ...[...layers.map(({ state }) => byState[state]), total, withSecondFactor].map(figure),
          ])}
        />
      </AsTable>
    </Card>
  );
}
