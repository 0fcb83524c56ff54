import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { after, alarms, DAY, type Instant, type NotificationKind } from '@passledger/domain';
import {
  countExpiring,
  countWaitingNotifications,
  idsOf,
  type Tables,
} from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';
import { accountCounts, type AccountCounts } from './account-counts';

const WEEKS_AHEAD = 8;
const DAYS_BACK = 30;

type Counts<Key extends string> = (Record<Key, string> & { count: number })[];

export interface Dashboard extends AccountCounts {
  readonly generatedAt: Instant;
  /** Passwords that expire after their account has ended are left out. */
  readonly upcomingExpiries: { from: Instant; to: Instant; count: number }[];
  readonly resets: {
    readonly from: Instant;
    /** UTC days, with none left out. */
    readonly byDay: Counts<'day'>;
    readonly byKind: Counts<'kind'>;
    readonly byProof: Counts<'proof'>;
    /** Assisted resets: the twenty busiest operators. */
    readonly byOperator: Counts<'operator'>;
  };
  readonly mail: {
    readonly waiting: number;
    readonly refused: number;
    readonly lastRefused: {
      occurredAt: Instant;
      kind: NotificationKind;
      accountName: string | null;
    }[];
  };
  readonly damagedStreams: string[];
  readonly projectionLagSeconds: number;
}

@SentBy('viewer', 'auditor', 'helpdesk', 'security')
export class GetDashboard extends PassledgerQuery<object, Dashboard> {}

@QueryHandler(GetDashboard)
export class GetDashboardHandler extends ReadModelHandler<GetDashboard> {
  async execute(): Promise<Dashboard> {
    const now = this.ledger.clock.now();
    const projectionLagSeconds = await this.projector.lagSeconds(now);
    return this.projector.read((tables) => ({
      generatedAt: now,
      ...accountCounts(tables, now),
      upcomingExpiries: upcomingExpiries(tables, now),
      resets: resetCounts(tables, now),
      mail: {
        waiting: countWaitingNotifications(tables),
        refused: tables.count('SELECT count(*) FROM refused_mail'),
        lastRefused: tables.all(
          `SELECT occurred_at AS occurredAt, kind, account AS accountName FROM refused_mail
           ORDER BY position DESC LIMIT 20`,
        ),
      },
      damagedStreams: idsOf(tables, alarms, '', 100),
      projectionLagSeconds,
    }));
  }
}

function upcomingExpiries(tables: Tables, now: Instant): Dashboard['upcomingExpiries'] {
  return Array.from({ length: WEEKS_AHEAD }, (_, week) => {
    const [from, to] = [after(now, week * 7 * DAY), after(now, (week + 1) * 7 * DAY)];
    return { from, to, count: countExpiring(tables, from, to) };
  });
}

function resetCounts(tables: Tables, now: Instant): Dashboard['resets'] {
  const from = after(now.slice(0, 10), (1 - DAYS_BACK) * DAY);
  const by = <Key extends string>(key: Key, where = 'TRUE'): Counts<Key> =>
    tables.all(
      `SELECT ${key}, sum(count) AS count FROM reset_tally WHERE day >= ? AND ${where}
       GROUP BY 1 ORDER BY 2 DESC, 1`,
      from.slice(0, 10),
    );
  const days = by('day');
  return {
    from,
    byDay: Array.from({ length: DAYS_BACK }, (_, index) => {
      const day = after(from, index * DAY).slice(0, 10);
      return { day, count: days.find((row) => row.day === day)?.count ?? 0 };
    }),
    byKind: by('kind'),
    byProof: by('proof'),
    byOperator: by('operator', `kind = 'assisted'`).slice(0, 20),
  };
}
