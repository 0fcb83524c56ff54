import { setImmediate } from 'node:timers/promises';
import type { Projector } from './projector';
import type { Tables, Value } from './tables';

/** A set of accounts: those that some rows of a table name. */
export interface Criterion {
  readonly table: string;
  readonly where: string;
  readonly values: readonly Value[];
  /** In what order an index gives these rows. Without one, accounts can only be tested. */
  readonly index: 'by-name' | 'by-time' | 'none';
}

interface Range {
  readonly prefix?: string;
  readonly after?: string;
  readonly limit: number;
}

/** What to return of each account, from a table whose key is `name`. */
interface Selection {
  readonly table: string;
  readonly columns: string;
  readonly values?: readonly Value[];
}

/** The account names from `from` up to, and without, `until`. */
interface Stretch {
  readonly from: string;
  readonly until: string;
}

type Sql = readonly [text: string, ...values: Value[]];

/** A few milliseconds of searching. */
const STRETCH = 5000;

const EVERYONE = accountsWhere('by-name', 'TRUE');

export function accountsWhere(
  index: Criterion['index'],
  where: string,
  ...values: Value[]
): Criterion {
  return { table: 'accounts', where, values, index };
}

/** For a table with a column `account`, and an index on what `where` compares and then on that. */
export function listedIn(table: string, where: string, ...values: Value[]): Criterion {
  return { table, where, values, index: 'by-name' };
}

export function hasAccessTo(system: string): Criterion {
  return listedIn('system_access', 'system = ?', system);
}

/**
 * The first accounts by name that meet every criterion. It walks the narrowest and tests the others,
 * so that a filter which matches little costs little. A long walk lets other requests in.
 */
export async function sift<Row>(
  projector: Pick<Projector, 'read' | 'readComplete'>,
  criteria: readonly Criterion[],
  { prefix = '', after = '', limit }: Range,
  selection: Selection,
  size = STRETCH,
): Promise<Row[]> {
  const needsKeys = criteria.some(({ table }) => table === 'person_keys');
  // A space sorts before every character of a name, and a tilde after.
  let rest = { from: `${after} ` > prefix ? `${after} ` : prefix, until: `${prefix}~` };
  let guide = EVERYONE;
  const rows: Row[] = [];

  for (let turn = 0; rows.length < limit && rest.from < rest.until; turn++) {
    const step = (tables: Tables): void => {
      if (turn === 0) guide = narrowest(tables, criteria, rest, size);
      // The matches lie far along, so that sorting many of them beats walking on.
      if (turn === 4) guide = narrowest(tables, criteria, rest, size * 10);
      const others = criteria.filter((each) => each !== guide);
      const isShort = others.length === 0 || guide.index === 'by-time';
      const until = isShort ? rest.until : endOfStretch(tables, guide, rest, size);
      // Lists as long as a whole stretch are merged three times as fast as they are probed.
      const isDense = until < rest.until && guide.table !== 'accounts';
      const merged = others.filter(({ table }) => isDense && table === guide.table);
      const tested = others.filter((each) => !merged.includes(each));
      const stretch = { ...rest, until };
      const [names, ...values] = intersection([
        ...merged.map((each) => namesIn(each, stretch)),
        namesIn(guide, stretch, tested),
      ]);
      rows.push(
        ...tables.all<Row>(
          `SELECT ${selection.columns} FROM ${selection.table}
           WHERE name IN (${names} ORDER BY 1 LIMIT ? + 0) ORDER BY name`,
          ...(selection.values ?? []),
          ...values,
          limit - rows.length,
        ),
      );
      rest = { ...rest, from: until };
    };
    if (turn > 0) await setImmediate();
    await (needsKeys ? projector.readComplete(step) : projector.read(step));
  }
  return rows;
}

/** The one with fewest rows, if any has under `size`; or else the one whose names lie furthest apart. */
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
  const [next] = tables.all<{ found: string }>(
    `${names} ORDER BY 1 LIMIT 1 OFFSET ? + 0`,
    ...values,
    size,
  );
  return next?.found ?? rest.until;
}

function namesIn(guide: Criterion, { from, until }: Stretch, others: Criterion[] = []): Sql {
  // The plus and the `IS TRUE` keep SQLite from any index but the guide's.
  const name = `${guide.index === 'by-time' ? '+' : ''}guide.${nameColumn(guide)}`;
  const tests = others.map((other) =>
    other.table === 'accounts' && guide.table === 'accounts'
      ? `AND (${other.where}) IS TRUE`
      : `AND (SELECT 1 FROM ${other.table}
              WHERE ${nameColumn(other)} = ${name} AND (${other.where}))`,
  );
  return [
    `SELECT ${name} AS found FROM ${guide.table} AS guide
     WHERE (${guide.where}) AND ${name} >= ? AND ${name} < ? ${tests.join(' ')}`,
    ...guide.values,
    from,
    until,
    ...others.flatMap(({ values }) => values),
  ];
}

function intersection(parts: readonly Sql[]): Sql {
  const text = parts.map(([sql]) => sql).join(' INTERSECT ');
  return [text, ...parts.flatMap(([, ...values]) => values)];
}

function nameColumn({ table }: Criterion): string {
  return table === 'accounts' ? 'name' : 'account';
}
