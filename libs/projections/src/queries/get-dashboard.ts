import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import {
  after,
  alarms,
  DAY,
  PASSWORD_STATES,
  type Instant,
  type LetterKind,
  type PasswordState,
} from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import { Projector } from '../projector';
import { idsOf } from '../read-models/directory';
import { countWaitingLetters } from '../read-models/outbox';
import type { Tables } from '../tables';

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
    readonly lastRefused: { occurredAt: Instant; kind: LetterKind; accountName: string | null }[];
  };
  readonly damagedStreams: string[];
  readonly projectionLagSeconds: number;
}

@SentBy('viewer', 'auditor', 'helpdesk', 'security')
export class GetDashboard extends PassledgerQuery<object, Dashboard> {}

@QueryHandler(GetDashboard)
export class GetDashboardHandler implements IQueryHandler<GetDashboard> {
  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {}

  async execute(): Promise<Dashboard> {
    const now = this.ledger.clock.now();
    const projectionLagSeconds = await this.projector.lagSeconds(now);
    return this.projector.read((tables) => ({
      generatedAt: now,
      accounts: accountCounts(tables, now),
      upcomingExpiries: upcomingExpiries(tables, now),
      resets: resetCounts(tables, now),
      mail: {
        waiting: countWaitingLetters(tables),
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

function accountCounts(tables: Tables, now: Instant): Dashboard['accounts'] {
  // Each count walks one range of an index, where grouping would sort every account.
  const byState = Object.fromEntries(PASSWORD_STATES.map((state) => [state, 0])) as Record<
    PasswordState,
    number
  >;
  for (const state of PASSWORD_STATES.filter((each) => each !== 'expired')) {
    const inState = 'SELECT count(*) FROM accounts WHERE state = ?';
    const expired = tables.count(`${inState} AND expires_at <= ?`, state, now);
    byState[state] = tables.count(inState, state) - expired;
    byState.expired += expired;
  }
  return {
    total: Object.values(byState).reduce((sum, count) => sum + count),
    byState,
    locked: tables.count('SELECT count(*) FROM accounts WHERE locked_until > ?', now),
    suspended: tables.count('SELECT count(*) FROM accounts WHERE suspended'),
  };
}

function upcomingExpiries(tables: Tables, now: Instant): Dashboard['upcomingExpiries'] {
  return Array.from({ length: WEEKS_AHEAD }, (_, week) => {
    const [from, to] = [after(now, week * 7 * DAY), after(now, (week + 1) * 7 * DAY)];
    const count = tables.count(
      `SELECT count(*) FROM accounts
       WHERE state IN ('initial', 'temporary', 'active', 'change-required')
       AND expires_at > ? AND expires_at <= ?`,
      from,
      to,
    );
    return { from, to, count };
  });
}

function resetCounts(tables: Tables, now: Instant): Dashboard['resets'] {
  const from = after(now.slice(0, 10), (1 - DAYS_BACK) * DAY);
  const by = <Key extends string>(key: Key, column: string, where = 'TRUE'): Counts<Key> =>
    tables.all(
      `SELECT ${column} AS ${key}, count(*) AS count FROM resets WHERE occurred_at >= ? AND ${where}
       GROUP BY 1 ORDER BY 2 DESC, 1`,
      from,
    );
  const days = by('day', 'substr(occurred_at, 1, 10)');
  return {
    from,
    byDay: Array.from({ length: DAYS_BACK }, (_, index) => {
      const day = after(from, index * DAY).slice(0, 10);
      return { day, count: days.find((row) => row.day === day)?.count ?? 0 };
    }),
    byKind: by('kind', 'kind'),
    byProof: by('proof', `proof ->> 'type'`),
    byOperator: by('operator', 'conducted_by', `kind = 'assisted'`).slice(0, 20),
  };
}
