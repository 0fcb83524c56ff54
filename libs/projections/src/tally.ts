/**
 * SQL for a table that counts the rows of `source` in groups, and that triggers keep exact: a
 * count then costs the same however many rows there are. In `groups`, `$.` stands for a row.
 */
export function tally(name: string, source: string, groups: Record<string, string>): string {
  const columns = Object.keys(groups).join(', ');
  const expressions = Object.values(groups).join(', ');
  const read = new Set(expressions.match(/(?<=\$\.)\w+/g));
  const groupOf = (row: string): string => expressions.replaceAll('$.', `${row}.`);
  const add = `INSERT INTO ${name} VALUES (${groupOf('new')}, 1)
               ON CONFLICT DO UPDATE SET count = count + 1;`;
  const remove = `DELETE FROM ${name} WHERE (${columns}) = (${groupOf('old')}) AND count = 1;
                  UPDATE ${name} SET count = count - 1 WHERE (${columns}) = (${groupOf('old')});`;
  return `
    CREATE TABLE IF NOT EXISTS ${name} (${columns}, count, PRIMARY KEY (${columns})) WITHOUT ROWID;
    DELETE FROM ${name};
    INSERT INTO ${name} SELECT ${groupOf(source)}, 1 FROM ${source} WHERE TRUE
      ON CONFLICT DO UPDATE SET count = count + 1;
    CREATE TRIGGER IF NOT EXISTS ${name}_insert AFTER INSERT ON ${source} BEGIN ${add} END;
    CREATE TRIGGER IF NOT EXISTS ${name}_delete AFTER DELETE ON ${source} BEGIN ${remove} END;
    CREATE TRIGGER IF NOT EXISTS ${name}_update AFTER UPDATE OF ${[...read].join(', ')} ON ${source}
      BEGIN ${remove} ${add} END;`;
}
