import { Sqlite, type Statement } from '@passledger/storage';

type Key = string | number;

const HELD_ENTRIES = 2048;
const CACHE_KIB = 16 * 1024;

/**
 * Temporary storage that keeps memory constant during a pass over a log of any length. SQLite moves
 * it to a temporary file once it outgrows the cache, and deletes that file by itself.
 */
export class ScratchDatabase {
  private readonly database = new Sqlite('');
  private readonly maps = new Map<string, unknown>();

  constructor() {
    this.database.pragma('journal_mode = OFF');
    this.database.pragma(`cache_size = -${CACHE_KIB}`);
  }

  /** The same name gives the same map. */
  map<Value>(name: string): ScratchMap<Value> {
    if (!this.maps.has(name)) {
      this.maps.set(name, new ScratchMap(this.database, `map${this.maps.size}`));
    }
    return this.maps.get(name) as ScratchMap<Value>;
  }

  close(): void {
    this.database.close();
  }
}

interface Table {
  readonly select: Statement<[Key], string>;
  readonly selectAll: Statement<[], string>;
  readonly write: (entries: Map<Key, unknown>) => void;
}

function createTable(database: Sqlite.Database, name: string): Table {
  database.exec(`CREATE TABLE ${name} (key PRIMARY KEY, value) WITHOUT ROWID`);
  const put = database.prepare(`INSERT OR REPLACE INTO ${name} VALUES (?, ?)`);
  const remove = database.prepare(`DELETE FROM ${name} WHERE key = ?`);
  return {
    select: database.prepare<[Key], string>(`SELECT value FROM ${name} WHERE key = ?`).pluck(),
    selectAll: database.prepare<[], string>(`SELECT value FROM ${name}`).pluck(),
    write: database.transaction((entries: Map<Key, unknown>) => {
      for (const [key, value] of entries) {
        if (value === undefined) remove.run(key);
        else put.run(key, JSON.stringify(value));
      }
    }),
  };
}

/** A map of JSON values. A value that was changed in place must be set again. */
export class ScratchMap<Value> {
  /** Writes not yet in the table; undefined stands for a deletion. */
  private held = new Map<Key, Value | undefined>();
  /** The table is created at the first flush, which most maps never reach. */
  private table: Table | undefined;

  constructor(
    private readonly database: Sqlite.Database,
    private readonly name: string,
  ) {}

  get(key: Key): Value | undefined {
    if (this.held.has(key)) return this.held.get(key);
    const json = this.table?.select.get(key);
    return json === undefined ? undefined : (JSON.parse(json) as Value);
  }

  set(key: Key, value: Value | undefined): void {
    if (value === undefined && !this.table) this.held.delete(key);
    else if (this.held.set(key, value).size >= HELD_ENTRIES) this.flush();
  }

  delete(key: Key): void {
    this.set(key, undefined);
  }

  /** No map in this database may be written until the iteration ends. */
  *values(): Iterable<Value> {
    if (!this.table) {
      yield* this.held.values() as Iterable<Value>;
      return;
    }
    for (const json of this.flush().selectAll.iterate()) yield JSON.parse(json) as Value;
  }

  private flush(): Table {
    this.table ??= createTable(this.database, this.name);
    this.table.write(this.held);
    this.held = new Map();
    return this.table;
  }
}
