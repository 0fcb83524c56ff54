/** One thing that a row adds to a tally. In the SQL here, `$.` stands for the row. */
export interface TallyEntry {
  readonly groups: Record<string, string>;
  /** The row adds nothing unless this holds. */
  readonly when?: string;
  /** With -1, the entry takes one from its group. */
  readonly sign?: 1 | -1;
}

/**
 * SQL for a table that counts the rows of `source` in groups, and that triggers keep exact: a
 * count then costs the same however many rows there are. In `groups`, `$.` stands for a row.
 */
export function tally(name: string, source: string, groups: Record<string, string>): string {
  return tallyOfEntries(name, source, [{ groups }]);
}

/** A tally to which each row adds several entries. All must name the same groups, in one order. */
export function tallyOfEntries(name: string, source: string, entries: TallyEntry[]): string {
  const columns = Object.keys(entries[0]?.groups ?? {}).join(', ');
  const read = new Set(JSON.stringify(entries).match(/(?<=\$\.)\w+/g));

  const count = (row: string, direction: 1 | -1): string =>
    entries
      .map(({ groups, when = 'TRUE', sign = 1 }) => {
        const group = Object.values(groups).join(', ');
        const from = row === source ? `FROM ${source}` : '';
        const add = `INSERT INTO ${name} SELECT ${group}, ${sign * direction} ${from} WHERE ${when}
                     ON CONFLICT DO UPDATE SET count = count + excluded.count;`;
        return add.replaceAll('$.', `${row}.`);
      })
      .join('\n');
  const [add, remove] = [count('new', 1), count('old', -1)];
  return `
    CREATE TABLE IF NOT EXISTS ${name} (${columns}, count, PRIMARY KEY (${columns})) WITHOUT ROWID;
    DELETE FROM ${name};
    ${count(source, 1)}
    DELETE FROM ${name} WHERE count = 0;
    CREATE TRIGGER IF NOT EXISTS ${name}_emptied AFTER UPDATE ON ${name} WHEN new.count = 0 BEGIN
      DELETE FROM ${name} WHERE (${columns}) = (${columns.replace(/\w+/g, 'new.$&')}); END;
    CREATE TRIGGER IF NOT EXISTS ${name}_insert AFTER INSERT ON ${source} BEGIN ${add} END;
    CREATE TRIGGER IF NOT EXISTS ${name}_delete AFTER DELETE ON ${source} BEGIN ${remove} END;
    CREATE TRIGGER IF NOT EXISTS ${name}_update AFTER UPDATE OF ${[...read].join(', ')} ON ${source}
      BEGIN ${remove} ${add} END;`;
}
