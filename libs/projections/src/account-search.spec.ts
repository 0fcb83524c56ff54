import fc from 'fast-check';
import { accountsWhere, listedIn, searchAccounts } from './account-search';
import { Tables } from './tables';

const CRITERIA = [
  { sql: accountsWhere('by-time', 'at <= ?', 1), holds: ({ at }) => at <= 1 },
  { sql: accountsWhere('by-time', 'at = ? OR at > ?', 0, 2), holds: ({ at }) => !at || at > 2 },
  { sql: accountsWhere('none', 'at <> ?', 3), holds: ({ at }) => at !== 3 },
  { sql: accountsWhere('by-name', 'at < ?', 9), holds: ({ at }) => at < 9 },
  { sql: listedIn('tags', 'tag = ?', 'x'), holds: ({ tags }) => tags.includes('x') },
  { sql: listedIn('tags', 'tag = ?', 'y'), holds: ({ tags }) => tags.includes('y') },
];

const name = (minLength: number, maxLength: number) =>
  fc.string({ unit: fc.constantFrom('a', 'b', '-'), minLength, maxLength });
const account = fc.record({ name: name(1, 4), at: fc.nat(9), tags: fc.subarray(['x', 'y']) });

function holding(accounts: readonly { name: string; at: number; tags: string[] }[]) {
  const tables = new Tables(':memory:');
  tables.define('CREATE TABLE accounts (name PRIMARY KEY, at); CREATE TABLE tags (tag, account)');
  for (const { name, at, tags } of accounts) {
    tables.run('INSERT INTO accounts VALUES (?, ?)', name, at);
    for (const tag of tags) tables.run('INSERT INTO tags VALUES (?, ?)', tag, name);
  }
  const read = jest.fn(async (query: any) => query(tables));
  return { read, readComplete: read };
}

const NAMES = (_tables, name) => ({ name });

it('gives what testing every account would, whichever criterion guides it', () =>
  fc.assert(
    fc.asyncProperty(
      fc.uniqueArray(account, { selector: ({ name }) => name, maxLength: 60, size: 'max' }),
      fc.shuffledSubarray(CRITERIA),
      fc.record({ prefix: name(0, 1), after: name(0, 2), limit: fc.integer({ min: 1, max: 30 }) }),
      fc.integer({ min: 1, max: 8 }),
      async (accounts, criteria, range, size) => {
        const expected = accounts
          .filter((each) => criteria.every(({ holds }) => holds(each)))
          .map((each) => each.name)
          .filter((each) => each.startsWith(range.prefix) && each > range.after)
          .sort()
          .slice(0, range.limit);
        const sql = criteria.map((each) => each.sql);
        const rows = await searchAccounts<any>(holding(accounts), sql, range, NAMES, size);
        expect(rows.map((row) => row.name)).toEqual(expected);
      },
    ),
    { seed: 1, numRuns: 300 },
  ));

it.each([
  ['one turn for a criterion that few meet', accountsWhere('by-time', 'at > 195'), 1],
  ['five for one that many meet, far along', accountsWhere('by-time', 'at > 150'), 5],
  ['one for each stretch where no index helps', accountsWhere('none', 'at > 195'), 20],
])('takes %s', async (_, criterion, turns) => {
  const projector = holding(
    Array.from({ length: 200 }, (_, at) => ({ name: `u${1000 + at}`, at, tags: [] })),
  );
  expect(await searchAccounts(projector, [criterion], { limit: 3 }, NAMES, 10)).toHaveLength(3);
  expect(projector.read).toHaveBeenCalledTimes(turns);
});
