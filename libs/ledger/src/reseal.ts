import type { Sealer } from '@passledger/crypto';
import { forEachConcurrently, StartError, type Shelf, type VaultStore } from '@passledger/storage';
import { associatedDataOf } from './vault';

export interface Resealed {
  resealed: number;
  /** Entries that were altered, or are under a key that the sealer lacks. They are left alone. */
  unreadable: number;
}

/** How many entries are written at once. On SQLite they share one commit. */
const PARALLEL = 100;

/** Encrypts every entry again under the sealer's current key. It is safe to run twice. */
export async function reseal(
  store: VaultStore,
  sealer: Sealer,
  shelves: readonly Shelf[],
): Promise<Resealed> {
  const counts = { resealed: 0, unreadable: 0 };
  for (const shelf of shelves) {
    await forEachConcurrently(store.list(shelf), PARALLEL, async (entry) => {
      if (sealer.isCurrent(entry.sealed)) return;
      const context = associatedDataOf(shelf, entry);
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
    });
  }
  return counts;
}
