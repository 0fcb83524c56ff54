/**
 * The vault's namespaces. `secrets` holds what events refer to, `keys` the installation's keyring,
 * `seals` the new seals of events from before a key rotation, and `access` the access record. The
 * others hold working state that instances share; no history depends on them.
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
   * Writes durably if the entry is still at version `expected`; `new` means absent or destroyed.
   * Resolves to the new version, or to `conflict` when another write or a destruction came first.
   */
  put(shelf: Shelf, entry: VaultEntry, expected: number | 'new'): Promise<number | 'conflict'>;

  /**
   * Skips ids that are absent and, given `expected`, entries at another version. SQLite then soon
   * wipes destroyed and replaced values from its files.
   */
  destroy(shelf: Shelf, ids: readonly string[], expected?: number): Promise<void>;

  /**
   * Every entry on the shelf, in bounded memory. Entries may be written and destroyed meanwhile;
   * one that is there throughout comes at least once. Given a mark, the store may leave out the
   * entries that have not been written since.
   */
  list(shelf: Shelf, since?: string): AsyncIterable<StoredEntry>;

  /** A bookmark of the present for `list`. Only a store that is slow to list offers one. */
  mark?(): Promise<string | undefined>;
}
