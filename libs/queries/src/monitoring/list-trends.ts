import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  after,
  DAY,
  dayAt,
  earliest,
  isDate,
  later,
  startOfDay,
  type Instant,
} from '@passledger/domain';
import {
  firstEventAt,
  keyBefore,
  pageAfter,
  trendsBetween,
  type Page,
  type PageRequest,
  type Tables,
  type TrendPeriod,
} from '@passledger/projections';
import { InvalidCursorError } from '@passledger/storage';
import { ReadModelHandler } from '../read-model-handler';
import { accountCounts } from './account-counts';

export const TREND_STEPS = ['day', 'week', 'month'] as const;
export type TrendStep = (typeof TREND_STEPS)[number];

export interface TrendFilter {
  /** A time or a date. The period that holds it is the first. */
  readonly from?: string;
  /** A time, which is left out, or a date, which is taken in. The last period is given whole. */
  readonly to?: string;
  readonly step?: TrendStep;
  readonly timeZone: string;
  /** There are no periods before the first event, unless this time is earlier. */
  readonly beginBy?: Instant;
}

/** The date on which the period of a date begins. A week begins on Monday. */
function firstDateOf(date: string, step: TrendStep): string {
  if (step === 'month') return `${date.slice(0, 8)}01`;
  const daysBack = step === 'week' ? (new Date(date).getUTCDay() + 6) % 7 : 0;
  return after(date, -daysBack * DAY).slice(0, 10);
}

/** So many days after its first, a date is always in the next period. */
const LONGEST_DAYS = { day: 1, week: 7, month: 31 };

function nextPeriod(firstDate: string, step: TrendStep): string {
  return firstDateOf(after(firstDate, LONGEST_DAYS[step] * DAY).slice(0, 10), step);
}

@SentBy('viewer', 'auditor', 'helpdesk', 'security')
export class ListTrends extends PassledgerQuery<TrendFilter & PageRequest, Page<TrendPeriod>> {}

@QueryHandler(ListTrends)
export class ListTrendsHandler extends ReadModelHandler<ListTrends> {
  execute({ input }: ListTrends): Promise<Page<TrendPeriod>> {
    return this.projector.read((tables) => listTrends(tables, input, this.ledger.clock.now()));
  }
}

function listTrends(
  tables: Tables,
  request: TrendFilter & PageRequest,
  now: Instant,
): Page<TrendPeriod> {
  const { step = 'day', timeZone, limit } = request;
  const resumeOn = keyBefore(request);
  if (resumeOn && !isDate(resumeOn)) throw new InvalidCursorError();
  const asked = startOfDay(resumeOn || request.from, timeZone);
  const from = later(asked ?? '', earliest(firstEventAt(tables), request.beginBy) ?? now);
  const to = earliest(startOfDay(request.to, timeZone, 1), after(now, 1)) ?? now;
  if (from >= to) return { items: [], next: null };

  let date = firstDateOf(dayAt(from, timeZone), step);
  let start = startOfDay(date, timeZone);
  const times = [start];
  while (start < to && times.length <= limit) {
    date = nextPeriod(date, step);
    start = startOfDay(date, timeZone);
    times.push(start);
  }
  const items = trendsBetween(tables, times).map((period) =>
    period.to > now ? soFar(tables, period, now) : period,
  );
  return start < to ? pageAfter(items, date) : { items, next: null };
}

/** The period under way ends now, and has the accounts that the dashboard has. */
function soFar(tables: Tables, period: TrendPeriod, now: Instant): TrendPeriod {
  const { total, byState, withSecondFactor } = accountCounts(tables, now).accounts;
  return { ...period, to: now, accounts: { total, byState, withSecondFactor } };
}
