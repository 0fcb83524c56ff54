import { MINUTE, type Instant } from '@passledger/domain';
import type { Tables } from '../../tables';

/**
 * Named counters whose value can be read for any past time, with one look-up however much has been
 * counted. Time goes in quarters of an hour, because a day begins on one in every time zone.
 *
 * A change is first noted under its quarter, which may lie in the future, and can be taken back.
 * Once the log has passed that quarter, the change is added to a running total.
 */
export const COUNTERS_SCHEMA = `
  CREATE TABLE counter_changes (
    quarter INTEGER, name TEXT, change INTEGER NOT NULL, PRIMARY KEY (quarter, name)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE counter_totals (
    name TEXT, quarter INTEGER, total INTEGER NOT NULL, PRIMARY KEY (name, quarter)
  ) STRICT, WITHOUT ROWID;`;

function quarterOf(at: Instant): number {
  return Math.floor(Date.parse(at) / (15 * MINUTE));
}

/** Adds up changes in memory, since most of those in a batch share a row or cancel out. */
export class CounterChanges {
  private readonly byName = new Map<string, Map<number, number>>();

  add(name: string, at: Instant, change: number): void {
    const byQuarter = this.byName.get(name) ?? new Map<number, number>();
    const quarter = quarterOf(at);
    this.byName.set(name, byQuarter.set(quarter, (byQuarter.get(quarter) ?? 0) + change));
  }

  save(tables: Tables): void {
    for (const [name, byQuarter] of this.byName) {
      for (const [quarter, change] of byQuarter) {
        if (change === 0) continue;
        tables.run(
          `INSERT INTO counter_changes VALUES (?, ?, ?)
           ON CONFLICT DO UPDATE SET change = change + excluded.change`,
          quarter,
          name,
          change,
        );
        tables.delete('counter_changes', { quarter, name, change: 0 });
      }
    }
  }
}

/**
 * Moves the changes of the quarters from `from` until `to` into the running totals. Each call must
 * begin where the last one ended. A change that a slow clock dates earlier simply stays a change.
 */
export function totalChanges(tables: Tables, from: Instant, to: Instant): void {
  const range = { from: quarterOf(from), to: quarterOf(to) };
  if (range.from >= range.to) return;
  tables.run(
    `INSERT INTO counter_totals
     SELECT name, quarter, sum(change) OVER (PARTITION BY name ORDER BY quarter) + ifnull(
       (SELECT total FROM counter_totals WHERE name = changes.name ORDER BY quarter DESC LIMIT 1), 0)
     FROM counter_changes AS changes WHERE quarter >= @from AND quarter < @to`,
    range,
  );
  tables.run('DELETE FROM counter_changes WHERE quarter >= @from AND quarter < @to', range);
}

/** The value of every counter just before each of these times, which must be in order. */
export function countersBefore(tables: Tables, times: readonly Instant[]): Map<string, number[]> {
  const quarters = times.map(quarterOf);
  const counters = new Map(namesIn(tables).map((name) => [name, totalsOf(tables, name, quarters)]));
  const changes = tables.all<{ quarter: number; name: string; change: number }>(
    'SELECT * FROM counter_changes WHERE quarter < ?',
    quarters.at(-1) ?? 0,
  );
  for (const { quarter, name, change } of changes) {
    const values = counters.get(name) ?? quarters.map(() => 0);
    counters.set(name, values);
    for (let index = quarters.length - 1; quarter < (quarters[index] ?? quarter); index--) {
      values[index] = (values[index] ?? 0) + change;
    }
  }
  return counters;
}

/** Jumps from name to name in the key, where DISTINCT might read every row. */
function namesIn(tables: Tables): string[] {
  return tables.column(
    `WITH RECURSIVE names (name) AS (
       SELECT min(name) FROM counter_totals
       UNION ALL SELECT (SELECT min(name) FROM counter_totals WHERE name > names.name)
       FROM names WHERE name IS NOT NULL)
     SELECT name FROM names WHERE name IS NOT NULL`,
  );
}

function totalsOf(tables: Tables, name: string, quarters: readonly number[]): number[] {
  const before = (some: readonly number[]): number[] =>
    tables.column(
      `SELECT ifnull((SELECT total FROM counter_totals WHERE name = ? AND quarter < value
                      ORDER BY quarter DESC LIMIT 1), 0)
       FROM json_each(?) ORDER BY key`,
      name,
      JSON.stringify(some),
    );
  const moves = tables.count(
    'SELECT EXISTS (SELECT 1 FROM counter_totals WHERE name = ? AND quarter >= ? AND quarter < ?)',
    name,
    quarters[0] ?? 0,
    quarters.at(-1) ?? 0,
  );
  if (moves) return before(quarters);
  // Over the years most counters come to stand still, such as those of operators who have left.
  const [total = 0] = before(quarters.slice(0, 1));
  return quarters.map(() => total);
}
