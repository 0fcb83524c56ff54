import { QueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  after,
  alarms,
  DAY,
  PASSWORD_STATES,
  type Instant,
  type NotificationKind,
  type PasswordState,
} from '@passledger/domain';
import {
  countWaitingNotifications,
  EXPIRING_STATES,
  idsOf,
  type Tables,
} from '@passledger/projections';
import { ReadModelHandler } from '../read-model-handler';

const WEEKS_AHEAD = 8;
const DAYS_BACK = 30;

type Counts<Key extends string> = (Record<Key, string> & { count: number })[];

export interface Dashboard {
  readonly generatedAt: Instant;
  readonly accounts: {
    readonly total: number;
    readonly byState: Record<PasswordState, number>;
    readonly locked: number;
    readonly suspended: number;
  };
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
      accounts: accountCounts(tables, now),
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

/** Of the passwords in this state, those whose expiry is after `from` and no later than `to`. */
function expiring(tables: Tables, state: string, from: Instant, to: Instant): number {
  // Whole hours come from the tally. Only the two at the ends are counted account by account.
  const withinItsHour = (end: string): string =>
    `(SELECT count(*) FROM expiry
      WHERE state = @state AND expires_at >= substr(${end}, 1, 13) AND expires_at <= ${end})`;
  return tables.count(
    `SELECT total(count) + ${withinItsHour('@to')} - ${withinItsHour('@from')} FROM expiry_tally
     WHERE state = @state AND hour >= substr(@from, 1, 13) AND hour < substr(@to, 1, 13)`,
    { state, from, to },
  );
}

function accountCounts(tables: Tables, now: Instant): Dashboard['accounts'] {
  const byState = Object.fromEntries(
    PASSWORD_STATES.map((state) => [
      state,
      tables.count('SELECT total(count) FROM expiry_tally WHERE state = ?', state),
    ]),
  ) as Record<PasswordState, number>;
  for (const state of EXPIRING_STATES) {
    const expired = expiring(tables, state, '', now);
    byState[state] -= expired;
    byState.expired += expired;
  }
  return {
    total: Object.values(byState).reduce((sum, count) => sum + count),
    byState,
    locked: tables.count('SELECT count(*) FROM locks WHERE locked_until > ?', now),
    suspended: tables.count('SELECT total(count) FROM suspension_tally WHERE suspended'),
  };
}

function upcomingExpiries(tables: Tables, now: Instant): Dashboard['upcomingExpiries'] {
  return Array.from({ length: WEEKS_AHEAD }, (_, week) => {
    const [from, to] = [after(now, week * 7 * DAY), after(now, (week + 1) * 7 * DAY)];
    const count = EXPIRING_STATES.reduce(
      (sum, state) => sum + expiring(tables, state, from, to),
      0,
    );
    return { from, to, count };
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
