import type { Sealer } from '@passledger/crypto';
import { StartError, type Shelf, type StoredEntry, type VaultStore } from '@passledger/storage';
import { contextOf } from './vault';

export interface Resealed {
  resealed: number;
  /** Entries that were altered, or are under a key that the sealer lacks. They are left alone. */
  unreadable: number;
}

/** Writes that wait together, and on SQLite share a commit. */
const PARALLEL = 100;

/** Brings every entry of the shelves, in their order, under the sealer's own key. Repeatable. */
export async function reseal(
  store: VaultStore,
  sealer: Sealer,
  shelves: readonly Shelf[],
): Promise<Resealed> {
  const counts = { resealed: 0, unreadable: 0 };
  for (const shelf of shelves) {
    const rewrite = async (entry: StoredEntry): Promise<void> => {
      const context = contextOf(shelf, entry);
      const plain = sealer.open(entry.sealed, context);
      if (plain === undefined) {
        counts.unreadable += 1;
        return;
      }
      const sealed = sealer.seal(plain, context);
      if ((await store.put(shelf, { ...entry, sealed }, entry.version)) === 'conflict') {
        throw new StartError('Something else is writing to the vault. Stop it, and try again.');
      }
      counts.resealed += 1;
    };
    const group: StoredEntry[] = [];
    for await (const entry of store.list(shelf)) {
      if (sealer.isCurrent(entry.sealed)) continue;
      if (group.push(entry) === PARALLEL) await Promise.all(group.splice(0).map(rewrite));
    }
    await Promise.all(group.map(rewrite));
  }
  return counts;
}
