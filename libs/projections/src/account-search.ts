import { setImmediate } from 'node:timers/promises';
import type { Projector } from './projector';
import type { Tables, Value } from './tables';

/** A condition on accounts: they must be named by a row of `table` that satisfies `where`. */
export interface Criterion {
  readonly table: string;
  readonly where: string;
  readonly values: readonly Value[];
  /** The order in which an index lists these rows. With `none`, it cannot guide a search. */
  readonly index: 'by-name' | 'by-time' | 'none';
}

interface Range {
  readonly prefix?: string;
  readonly after?: string;
  readonly limit: number;
}

/** The account names from `from` up to, and without, `until`. */
interface Stretch {
  readonly from: string;
  readonly until: string;
}

type Sql = readonly [text: string, ...values: Value[]];

/** How many names one step covers. That takes a few milliseconds, and then other requests run. */
const STRETCH = 5000;

const EVERYONE = accountsWhere('by-name', 'TRUE');

export function accountsWhere(
  index: Criterion['index'],
  where: string,
  ...values: Value[]
): Criterion {
  return { table: 'accounts', where, values, index };
}

/** The table needs an index on the columns that `where` compares, followed by `account`. */
export function listedIn(table: string, where: string, ...values: Value[]): Criterion {
  return { table, where, values, index: 'by-name' };
}

export function hasAccessTo(system: string): Criterion {
  return listedIn('system_access', 'system = ?', system);
}

/**
 * Finds the first accounts by name that meet every criterion, and describes each. The narrowest
 * criterion is the guide: the search walks its index, a stretch at a time, and tests the others.
 */
export async function searchAccounts<Item>(
  projector: Pick<Projector, 'read' | 'readComplete'>,
  criteria: readonly Criterion[],
  { prefix = '', after = '', limit }: Range,
  describe: (tables: Tables, name: string) => Item,
  size = STRETCH,
): Promise<Item[]> {
  const read = criteria.some(({ table }) => table === 'person_keys') ? 'readComplete' : 'read';
  // A space sorts before every character of a name, and a tilde after.
  let rest = { from: `${after} ` > prefix ? `${after} ` : prefix, until: `${prefix}~` };
  let guide = EVERYONE;
  const items: Item[] = [];

  for (let turn = 0; items.length < limit && rest.from < rest.until; turn++) {
    if (turn > 0) await setImmediate();
    const step = await projector[read]((tables) => {
      // By the fifth turn the matches are known to be sparse, so a larger guide is worth sorting.
      const choose = turn === 0 || turn === 4;
      const chosen = choose ? narrowest(tables, criteria, rest, turn ? size * 10 : size) : guide;
      const { names, until } = walk(tables, chosen, criteria, rest, size, limit - items.length);
      return { guide: chosen, until, found: names.map((name) => describe(tables, name)) };
    });
    items.push(...step.found);
    guide = step.guide;
    rest = { ...rest, from: step.until };
  }
  return items;
}

/** The matches in the guide's next stretch, and where that stretch ends. */
function walk(
  tables: Tables,
  guide: Criterion,
  criteria: readonly Criterion[],
  rest: Stretch,
  size: number,
  limit: number,
): { names: string[]; until: string } {
  const others = criteria.filter((each) => each !== guide);
  const isShort = others.length === 0 || guide.index === 'by-time';
  const until = isShort ? rest.until : endOfStretch(tables, guide, rest, size);
  // Intersecting two long lists from one table is three times as fast as testing name by name.
  const isDense = until < rest.until && guide.table !== 'accounts';
  const merged = others.filter(({ table }) => isDense && table === guide.table);
  const tested = others.filter((each) => !merged.includes(each));
  const stretch = { ...rest, until };
  const parts = [...merged.map((each) => namesIn(each, stretch)), namesIn(guide, stretch, tested)];
  const sql = `${parts.map(([text]) => text).join(' INTERSECT ')} ORDER BY 1 LIMIT ? + 0`;
  return { names: tables.column(sql, ...parts.flatMap(([, ...values]) => values), limit), until };
}

/** The criterion with fewest rows, if any has under `size`, or else the one with the sparsest names. */
function narrowest(
  tables: Tables,
  criteria: readonly Criterion[],
  rest: Stretch,
  size: number,
): Criterion {
  const byName = criteria.filter(({ index }) => index === 'by-name');
  if (criteria.length === 1 && byName[0]) return byName[0];

  let fewest: { guide?: Criterion; count: number } = { count: size };
  for (const guide of criteria.filter(({ index }) => index !== 'none')) {
    const [rows, ...values] =
      guide.index === 'by-time'
        ? [`SELECT 1 FROM ${guide.table} WHERE ${guide.where}`, ...guide.values]
        : namesIn(guide, rest);
    const count = tables.count(
      `SELECT count(*) FROM (${rows} LIMIT ? + 0)`,
      ...values,
      fewest.count,
    );
    if (count < fewest.count) fewest = { guide, count };
  }
  if (fewest.guide) return fewest.guide;
  const reaches = byName.map((guide) => ({ guide, end: endOfStretch(tables, guide, rest, size) }));
  return reaches.sort((a, b) => (a.end > b.end ? -1 : 1))[0]?.guide ?? EVERYONE;
}

function endOfStretch(tables: Tables, guide: Criterion, rest: Stretch, size: number): string {
  const [names, ...values] = namesIn(guide, rest);
  return (
    tables.column(`${names} ORDER BY 1 LIMIT 1 OFFSET ? + 0`, ...values, size)[0] ?? rest.until
  );
}

function namesIn(guide: Criterion, { from, until }: Stretch, others: Criterion[] = []): Sql {
  // The plus and the `IS TRUE` stop SQLite from choosing any index but the guide's.
  const name = `${guide.index === 'by-time' ? '+' : ''}guide.${nameColumn(guide)}`;
  const tests = others.map((other) =>
    other.table === 'accounts' && guide.table === 'accounts'
      ? `AND (${other.where}) IS TRUE`
      : `AND (SELECT 1 FROM ${other.table}
              WHERE ${nameColumn(other)} = ${name} AND (${other.where}))`,
  );
  return [
    `SELECT ${name} FROM ${guide.table} AS guide
     WHERE (${guide.where}) AND ${name} >= ? AND ${name} < ? ${tests.join(' ')}`,
    ...guide.values,
    from,
    until,
    ...others.flatMap(({ values }) => values),
  ];
}

function nameColumn({ table }: Criterion): string {
  return table === 'accounts' ? 'name' : 'account';
}
