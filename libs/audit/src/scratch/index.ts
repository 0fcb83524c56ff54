import { DiskTable } from './disk-table';
import { PagedFile } from './paged-file';

const HELD_ENTRIES = 2048;
const FILE_CACHE = 2 ** 20;

/**
 * Temporary storage that keeps memory constant during a pass over a log of any length. It uses
 * plain files and no database, because the auditor's script must run without a native module.
 */
export class ScratchDatabase {
  private readonly maps = new Map<string, ScratchMap<unknown>>();
  private readonly files: PagedFile[] = [];

  /** The same name gives the same map. */
  map<Value>(name: string): ScratchMap<Value> {
    if (!this.maps.has(name)) this.maps.set(name, new ScratchMap());
    return this.maps.get(name) as ScratchMap<Value>;
  }

  /** A new file, for values of one size that are found by their number. */
  file(): PagedFile {
    const file = new PagedFile(FILE_CACHE);
    this.files.push(file);
    return file;
  }

  close(): void {
    for (const each of [...this.maps.values(), ...this.files]) each.close();
  }
}

export type ScratchFile = Pick<PagedFile, 'read' | 'write'>;

/** A map of JSON values. A value that was changed in place must be set again. */
export class ScratchMap<Value> {
  /** Writes not yet in the table; undefined stands for a deletion. */
  private held = new Map<string, Value | undefined>();
  /** The table is created at the first flush, which most maps never reach. */
  private table: DiskTable | undefined;

  get(key: string): Value | undefined {
    if (this.held.has(key)) return this.held.get(key);
    // As JSON, a key has no line break, and keeps characters that UTF-8 cannot hold.
    const json = this.table?.get(JSON.stringify(key));
    return json ? (JSON.parse(json) as Value) : undefined;
  }

  set(key: string, value: Value | undefined): void {
    if (value === undefined && !this.table) this.held.delete(key);
    else if (this.held.set(key, value).size >= HELD_ENTRIES) this.flush();
  }

  delete(key: string): void {
    this.set(key, undefined);
  }

  /** The map must not be written until the iteration ends. */
  *values(): Iterable<Value> {
    if (!this.table) {
      yield* this.held.values() as Iterable<Value>;
      return;
    }
    for (const json of this.flush().values()) yield JSON.parse(json) as Value;
  }

  close(): void {
    this.table?.close();
  }

  private flush(): DiskTable {
    this.table ??= new DiskTable();
    for (const [key, value] of this.held)
      this.table.set(JSON.stringify(key), value === undefined ? '' : JSON.stringify(value));
    this.held = new Map();
    return this.table;
  }
}
