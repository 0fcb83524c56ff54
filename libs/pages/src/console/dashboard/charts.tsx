import type { ComponentChildren, VNode } from 'preact';
import { Card, type Tone } from '../../components/messages';
import { useVisit } from '../../visit';
import { Table } from '../components/table';
import { figure } from '../labels';

interface Datum {
  readonly label: string;
  readonly count: number;
  readonly tone?: Tone;
  /** The path of the page that lists what was counted. */
  readonly path?: string;
}

interface Props {
  readonly title: string;
  /** The headings of the table: what is counted by, and what is counted. */
  readonly columns: readonly [string, string];
  readonly data: readonly Datum[];
}

export const percent = (share: number): string => `${(share * 100).toFixed(2)}%`;
const largest = (data: readonly Datum[]): number => Math.max(1, ...data.map(({ count }) => count));

/** A number that opens its list, where the visitor may read it. */
export function Count({ label, count, path }: Datum): VNode {
  const { href } = useVisit();
  if (!path) return <>{figure(count)}</>;
  return (
    <a href={href(path)} aria-label={`${label}: ${figure(count)}`}>
      {figure(count)}
    </a>
  );
}

/** A table that is its own chart: each row carries its bar. */
export function BarChart({ title, columns, data }: Props): VNode {
  if (data.length === 0) {
    return (
      <Card title={title}>
        <p class="hint">There were none.</p>
      </Card>
    );
  }
  return (
    <Card title={title}>
      <table class="bars">
        <caption class="unseen">{title}</caption>
        <thead>
          <tr>
            <th scope="col">{columns[0]}</th>
            <th scope="col">{columns[1]}</th>
          </tr>
        </thead>
        <tbody>
          {data.map(({ label, count, tone, path }) => (
            <tr>
              <th scope="row">{label}</th>
              <td>
                <svg class="chart" height="14" aria-hidden="true">
                  <rect class={tone} width={percent(count / largest(data))} height="14" rx="2" />
                </svg>
                <span>
                  <Count label={label} count={count} path={path} />
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}

export const [TOP, BASE, HEIGHT] = [18, 178, 200];
const MOST_LABELS = 8;

/** Widths are percentages, so the bars stretch with the page and the text does not. */
export function ColumnChart({ title, columns, data }: Props): VNode {
  const { href } = useVisit();
  const slot = 1 / data.length;
  const isCrowded = data.length > MOST_LABELS;
  return (
    <Card title={title}>
      <svg
        class="chart"
        width="100%"
        height={HEIGHT}
        role="group"
        aria-label={`${title}. The table below has the figures.`}
      >
        {data.map(({ label, count, path }, index) => {
          const top = BASE - Math.round((count / largest(data)) * (BASE - TOP));
          const middle = percent((index + 0.5) * slot);
          const isMinor = isCrowded && count < largest(data);
          const column = (
            <>
              <rect
                x={percent((index + 0.14) * slot)}
                y={top}
                width={percent(0.72 * slot)}
                height={BASE - top}
                rx="2"
              />
              <text class={isMinor ? 'count minor' : 'count'} x={middle} y={top - 5}>
                {figure(count)}
              </text>
            </>
          );
          if (count === 0) return null;
          if (!path) return column;
          return (
            <a href={href(path)} aria-label={`${label}: ${figure(count)}`}>
              {column}
            </a>
          );
        })}
        <AxisLabels labels={data.map(({ label }) => label)} />
      </svg>
      <AsTable title={title}>
        <Table
          caption={title}
          columns={columns}
          rows={data.map((datum) => [datum.label, <Count {...datum} />])}
        />
      </AsTable>
    </Card>
  );
}

/** The base line of a chart of columns, with as many of their labels as there is room for. */
export function AxisLabels({ labels }: { labels: readonly string[] }): VNode {
  const every = Math.ceil(labels.length / MOST_LABELS);
  return (
    <>
      {labels.map(
        (label, index) =>
          index % every === 0 && (
            <text
              class={(index / every) % 2 ? 'minor' : undefined}
              x={percent((index + 0.5) / labels.length)}
              y={HEIGHT - 5}
            >
              {label}
            </text>
          ),
      )}
      <line x1="0" x2="100%" y1={BASE + 0.5} y2={BASE + 0.5} />
    </>
  );
}

export function AsTable({
  title,
  children,
}: {
  title: string;
  children: ComponentChildren;
}): VNode {
  return (
    <details>
      <summary>
        Show as a table<span class="unseen">: {title}</span>
      </summary>
      {children}
    </details>
  );
}
