import type { Sealer } from '@passledger/crypto';
import type { Instant } from '@passledger/domain';
import type { Shelf, StoredEntry, VaultEntry, VaultStore } from '@passledger/storage';
import type { Clock } from './clock';

export interface Entry<T> {
  readonly id: string;
  readonly owner: string;
  readonly value: T;
  /** From then on the sweep may destroy it. */
  readonly discardAt?: Instant;
}

export interface OpenedEntry<T> extends Entry<T> {
  readonly writtenAt: Instant;
  readonly version: number;
}

export class UnreadableEntryError extends Error {}

/**
 * Binds a sealed value to its id and owner, so that one account's hash cannot be given to another.
 */
export function associatedDataOf(
  shelf: Shelf,
  { id, owner }: Pick<VaultEntry, 'id' | 'owner'>,
): string {
  return JSON.stringify([shelf, id, owner]);
}

/** Encrypts entries on their way into the vault store, and decrypts them on their way out. */
export class Vault {
  constructor(
    private readonly store: VaultStore,
    private readonly sealer: Sealer,
    private readonly clock: Clock,
  ) {}

  async get<T>(shelf: Shelf, id: string): Promise<OpenedEntry<T> | undefined> {
    const stored = await this.store.get(shelf, id);
    const opened = stored && this.open<T>(shelf, stored);
    if (stored && !opened) {
      throw new UnreadableEntryError(
        `Vault entry ${shelf}/${id} was altered or is under another key.`,
      );
    }
    return opened;
  }

  put<T>(shelf: Shelf, entry: Entry<T>, expected: number | 'new'): Promise<number | 'conflict'> {
    const { id, owner, value, discardAt } = entry;
    const plain = JSON.stringify({ writtenAt: this.clock.now(), discardAt, value });
    const sealed = this.sealer.seal(plain, associatedDataOf(shelf, entry));
    return this.store.put(shelf, { id, owner, sealed }, expected);
  }

  /** Reads, changes and writes, and starts again after a conflict. False if `change` declines. */
  async update<T>(
    shelf: Shelf,
    id: string,
    change: (present: Entry<T> | undefined) => Omit<Entry<T>, 'id'> | undefined,
  ): Promise<boolean> {
    for (;;) {
      const present = await this.get<T>(shelf, id);
      const next = change(present);
      if (!next) return false;
      const outcome = await this.put(shelf, { ...next, id }, present?.version ?? 'new');
      if (outcome !== 'conflict') return true;
    }
  }

  async destroy(shelf: Shelf, ids: readonly string[], expected?: number): Promise<void> {
    if (ids.length > 0) await this.store.destroy(shelf, ids, expected);
  }

  /** Skips entries that cannot be decrypted, so that the sweep never destroys one by mistake. */
  async *list<T>(shelf: Shelf, since?: string): AsyncIterable<OpenedEntry<T>> {
    for await (const stored of this.store.list(shelf, since)) {
      const opened = this.open<T>(shelf, stored);
      if (opened) yield opened;
    }
  }

  async mark(): Promise<string | undefined> {
    return this.store.mark?.();
  }

  private open<T>(shelf: Shelf, stored: StoredEntry): OpenedEntry<T> | undefined {
    const plain = this.sealer.open(stored.sealed, associatedDataOf(shelf, stored));
    if (plain === undefined) return undefined;
    const content = JSON.parse(plain) as Pick<OpenedEntry<T>, 'writtenAt' | 'discardAt' | 'value'>;
    return { ...content, id: stored.id, owner: stored.owner, version: stored.version };
  }
}
