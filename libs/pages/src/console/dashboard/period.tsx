import { after, DAY, dayAt, startOfDay, type Instant } from '@passledger/domain';
import { TrendsCsvQuery, validated, type Form } from '@passledger/http';
import type { TrendPeriod } from '@passledger/projections';
import { ListTrends, type TrendFilter, type TrendStep } from '@passledger/queries';
import type { VNode } from 'preact';
import { withQuery } from '../../answer';
import { Card } from '../../components/messages';
import { textsIn, useVisit } from '../../visit';
import { Filters, PeriodFilters } from '../components/filters';
import { Action } from '../console-page';

const PATH = '/console/dashboard';
const DEFAULT_DAYS = 30;
const SHORTCUTS = { '30 days': DEFAULT_DAYS, '90 days': 90, '12 months': 365 };

/** A chart with more columns than this goes by weeks, or by months. */
const MOST_COLUMNS = 35;

/** The first of so many days, of which the last holds `at`. */
function firstOf(days: number, at: Instant, timeZone: string): string {
  return after(dayAt(at, timeZone), (1 - days) * DAY).slice(0, 10);
}

/** The period that the visitor chose, in the finest step that a chart has room for. */
export function periodIn(query: Form, timeZone: string, now: Instant): Required<TrendFilter> {
  const given = validated(TrendsCsvQuery, textsIn(query, ['from', 'to']));
  const to = startOfDay(given.to ?? dayAt(now, timeZone), timeZone, 1);
  const last = to > now ? now : after(to, -1);
  const from = startOfDay(given.from ?? firstOf(DEFAULT_DAYS, last, timeZone), timeZone);
  const days = (Date.parse(last) - Date.parse(from)) / DAY;
  const step = days <= MOST_COLUMNS ? 'day' : days <= 7 * MOST_COLUMNS ? 'week' : 'month';
  // A new installation's charts keep the width of the default period, with zeros before its log.
  const beginBy = startOfDay(firstOf(DEFAULT_DAYS, now, timeZone), timeZone);
  return { from, to, step, timeZone, beginBy };
}

/** A short name for the period that begins at this time. */
export function labelOf(from: Instant, step: TrendStep, timeZone: string): string {
  const parts = step === 'month' ? ({ year: 'numeric' } as const) : ({ day: 'numeric' } as const);
  return new Date(from).toLocaleDateString('en-GB', { ...parts, month: 'short', timeZone });
}

export const STEP_HEADINGS: Record<TrendStep, string> = {
  day: 'Day',
  week: 'Week from',
  month: 'Month',
};

interface Props {
  readonly now: Instant;
  readonly step: TrendStep;
  readonly periods: readonly TrendPeriod[];
}

export function PeriodChooser({ now, step, periods }: Props): VNode {
  const { href, problem, query, timeZone } = useVisit();
  const chosen = textsIn(query, ['from', 'to']);
  const [first, last] = [periods[0], periods.at(-1)];
  const day = (at: Instant): string =>
    new Date(at).toLocaleDateString('en-GB', { dateStyle: 'long', timeZone });
  const shortcuts = Object.entries(SHORTCUTS).map(([label, days]) => {
    const from = days === DEFAULT_DAYS ? undefined : firstOf(days, now, timeZone);
    return (
      <a
        href={`${href(withQuery(PATH, { from }))}#period`}
        aria-current={chosen.from === from && !chosen.to ? 'true' : undefined}
      >
        {label}
      </a>
    );
  });
  return (
    <Card>
      <div class="heading" id="period">
        <h2>Over time</h2>
        {first && (
          <div class="actions">
            <Action
              sends={ListTrends}
              path={withQuery('/console/trends.csv', chosen)}
              label="Download as CSV"
            />
          </div>
        )}
      </div>
      <nav class="places" aria-label="Period">
        {shortcuts}
      </nav>
      <Filters path={`${PATH}#period`}>
        <PeriodFilters />
      </Filters>
      {!problem && (
        <p class="hint">
          {first && last
            ? `From ${day(first.from)} to ${day(last.to === now ? now : after(last.to, -1))}, by ${step}.`
            : 'The log has nothing for these days.'}
        </p>
      )}
    </Card>
  );
}
