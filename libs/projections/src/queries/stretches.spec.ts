import { expiry } from '../read-models/expiry';
import { Tables } from '../tables';
import { stretchesOf } from './stretches';

describe('stretches of two accounts', () => {
  const tables = new Tables(':memory:');
  tables.define(expiry.schema);
  for (const name of ['a', 'b1', 'b2', 'b3', 'c']) {
    tables.run('INSERT INTO accounts (name) VALUES (?)', name);
  }
  const projector = { read: async <T>(query: (tables: Tables) => T) => query(tables) };
  afterAll(() => tables.close());

  it.each([
    ['', '~', ['..b2', 'b2..c', 'c..~']],
    ['b', 'b~', ['b..b3', 'b3..b~']],
    ['b2', 'b~', ['b2..b~']],
    ['d', '~', ['d..~']],
    ['c', 'b~', []],
  ])('cover the names from "%s" to "%s" with no gap or overlap', async (from, until, expected) => {
    const found = [];
    for await (const each of stretchesOf(projector, { from, until }, 2)) {
      found.push(`${each.from}..${each.until}`);
    }
    expect(found).toEqual(expected);
  });
});
