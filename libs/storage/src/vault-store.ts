/**
 * `secrets` holds what events refer to, `keys` the installation's keyring, `seals` its seals of the
 * events before a rotation, and `access` the access record. The other shelves hold what instances
 * must agree on; no history depends on them.
 */
export const SHELVES = [
  'keys',
  'secrets',
  'sessions',
  'replies',
  'leases',
  'snapshots',
  'access',
  'seals',
] as const;
export type Shelf = (typeof SHELVES)[number];

export interface VaultEntry {
  /** Unique on its shelf. At most 200 visible ASCII characters. */
  readonly id: string;
  /** The stream that the entry belongs to. */
  readonly owner: string;
  /** Opaque to the store. */
  readonly sealed: Buffer;
}

export interface StoredEntry extends VaultEntry {
  /** Changes with every write. */
  readonly version: number;
}

/** Sealed entries that, unlike events, can be destroyed. May throw `StoreUnavailableError`. */
export interface VaultStore {
  /** Never stale. */
  get(shelf: Shelf, id: string): Promise<StoredEntry | undefined>;

  /**
   * Writes durably if the entry is still at `expected`, or absent (destroyed too) for `new`. Resolves to the new
   * version, or to `conflict` when another write or a destruction came first.
   */
  put(shelf: Shelf, entry: VaultEntry, expected: number | 'new'): Promise<number | 'conflict'>;

  /**
   * Ignores ids that are not there and, given `expected`, entries at another version. Soon after,
   * SQLite's files hold no replaced value either.
   */
  destroy(shelf: Shelf, ids: readonly string[], expected?: number): Promise<void>;

  /**
   * Every entry on the shelf, in bounded memory. Entries may be written and destroyed meanwhile;
   * one that is there throughout comes at least once. Given a mark, the store may leave out the
   * entries that have not been written since.
   */
  list(shelf: Shelf, since?: string): AsyncIterable<StoredEntry>;

  /** The present moment, for `list`. Only a store that has to search for its entries has it. */
  mark?(): Promise<string | undefined>;
}
