import type { Instant, PasswordState, Standing } from '@passledger/domain';
import type { Projection } from '../../projection';
import type { Tables } from '../../tables';
import { tallyOfEntries, type TallyEntry } from '../../tally';

/** The number of accounts that are alike in these four ways. */
export interface AccountCount {
  readonly standing: Standing;
  readonly state: PasswordState;
  readonly staff: 0 | 1;
  readonly enrolled: 0 | 1;
  readonly count: number;
}

/** The moments at which the clock alone moves an account from one count to another. */
const DEADLINES = ['starts_at', 'ends_at', 'expires_at'];

/** Gives SQL for whether a deadline has passed. */
type Passed = (deadline: string) => string;

/**
 * The domain's `standingOf` in SQL, for counting and filtering without reading every account.
 * A property test holds the two together. `row` is the prefix of the row's columns.
 */
export function standingSql(passed: Passed, row = ''): string {
  return `CASE WHEN ${passed(`${row}ends_at`)} THEN 'ended' WHEN ${row}suspended THEN 'suspended'
               WHEN NOT ${passed(`${row}starts_at`)} THEN 'not-started' ELSE 'open' END`;
}

function groupsOf(passed: Passed): Record<string, string> {
  return {
    standing: standingSql(passed, '$.'),
    state: `iif(${passed('$.expires_at')}, 'expired', $.state)`,
    staff: '$.staff',
    enrolled: '$.enrolled',
  };
}

/**
 * An account begins in the count that it has before any deadline. At each deadline it leaves one
 * count and joins another. So the counts at any time are the sum of the moves up to that time.
 */
const MOVES: (TallyEntry & { deadline?: string })[] = [
  { groups: { ...groupsOf((deadline) => `${deadline} < ''`), hour: `''` } },
  ...DEADLINES.flatMap((deadline, index) => {
    const at = `$.${deadline}`;
    const hour = `substr(${at}, 1, 13)`;
    // Deadlines that fall on the same instant make one move.
    const others = ['NULL', ...DEADLINES.slice(0, index).map((other) => `$.${other}`)];
    const when = others.map((other) => `${at} IS NOT ${other}`).join(' AND ');
    return [
      { deadline, when, sign: -1 as const, groups: { ...groupsOf((d) => `${d} < ${at}`), hour } },
      { deadline, when, sign: 1 as const, groups: { ...groupsOf((d) => `${d} <= ${at}`), hour } },
    ];
  }),
];

/** A password that outlasts its account troubles no one by expiring. */
const EXPIRES_FIRST = `$.expires_at < ifnull($.ends_at, 'never')`;
export const EXPIRES_BEFORE_END = EXPIRES_FIRST.replaceAll('$.', '');

const ROWS = `
  SELECT name, starts_at, ends_at, suspended, state, expires_at,
         EXISTS (SELECT 1 FROM role_holders WHERE account = name),
         EXISTS (SELECT 1 FROM second_factors WHERE account = name)
  FROM accounts JOIN expiry ON account = name`;

/** Triggers that copy an account's row again when these columns of `table` change. */
function following(table: string, key: string, columns?: string): string {
  const changes = { insert: 'INSERT', delete: 'DELETE', update: columns && `UPDATE OF ${columns}` };
  const triggers = Object.entries(changes).map(([name, change]) => {
    const account = `${name === 'delete' ? 'old' : 'new'}.${key}`;
    if (!change) return '';
    return `CREATE TRIGGER IF NOT EXISTS census_${table}_${name} AFTER ${change} ON ${table} BEGIN
              DELETE FROM census WHERE account = ${account};
              INSERT INTO census ${ROWS} WHERE name = ${account}; END;`;
  });
  return triggers.join('\n');
}

/**
 * The counts of accounts for the dashboard and the metrics. It handles no event itself: it joins
 * what other read models know of each account into one row, so that the rows can be tallied.
 */
export const census: Projection = {
  name: 'census',
  version: 1,
  schema: `
    CREATE TABLE census (
      account TEXT PRIMARY KEY,
      starts_at TEXT,
      ends_at TEXT,
      suspended INTEGER NOT NULL,
      state TEXT NOT NULL, -- until expires_at
      expires_at TEXT,
      staff INTEGER NOT NULL,
      enrolled INTEGER NOT NULL
    ) STRICT, WITHOUT ROWID;`,
  indexes: `
    DELETE FROM census;
    INSERT INTO census ${ROWS};
    ${DEADLINES.map(
      (at) => `CREATE INDEX IF NOT EXISTS census_by_${at} ON census (${at}) WHERE ${at} NOT NULL;`,
    ).join('\n')}
    CREATE INDEX IF NOT EXISTS census_enrolled ON census (account) WHERE enrolled;
    ${following('accounts', 'name', 'starts_at, ends_at, suspended')}
    ${following('expiry', 'account', 'state, expires_at')}
    ${following('role_holders', 'account')}
    ${following('second_factors', 'account')}
    ${tallyOfEntries('census_moves', 'census', MOVES)}
    ${tallyOfEntries('census_expiries', 'census', [
      { groups: { hour: 'substr($.expires_at, 1, 13)' }, when: EXPIRES_FIRST },
    ])}`,
  handlers: [],
};

/** Whole hours come from the tally. Only the moves of the present hour are read one by one. */
const COUNTS = `
  SELECT standing, state, staff, enrolled, sum(count) AS count FROM (
    SELECT standing, state, staff, enrolled, sum(count) AS count FROM census_moves
    WHERE hour < substr(@now, 1, 13) GROUP BY 1, 2, 3, 4
    ${MOVES.map(({ deadline, when, sign, groups: { standing, state, staff, enrolled } }) =>
      deadline
        ? `UNION ALL SELECT ${standing}, ${state}, ${staff}, ${enrolled}, ${sign} FROM census
           WHERE ${deadline} BETWEEN substr(@now, 1, 13) AND @now AND ${when}`
        : '',
    ).join('\n')}
  ) GROUP BY 1, 2, 3, 4 HAVING sum(count) > 0`.replaceAll('$.', '');

/** Every account that has not been erased is in exactly one of these counts. */
export function countAccounts(tables: Tables, now: Instant): AccountCount[] {
  return tables.all(COUNTS, { now });
}

/** Counts the passwords that expire after `from`, no later than `to`, and before their account ends. */
export function countExpiring(tables: Tables, from: Instant, to: Instant): number {
  const withinItsHour = (end: string): string =>
    `(SELECT count(*) FROM census WHERE expires_at BETWEEN substr(${end}, 1, 13) AND ${end}
      AND ${EXPIRES_BEFORE_END})`;
  return tables.count(
    `SELECT total(count) + ${withinItsHour('@to')} - ${withinItsHour('@from')} FROM census_expiries
     WHERE hour >= substr(@from, 1, 13) AND hour < substr(@to, 1, 13)`,
    { from, to },
  );
}
