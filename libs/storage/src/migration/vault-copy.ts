import { forEachConcurrently } from '../concurrently';
import { StartError } from '../start-error';
import type { Store } from '../store';
import type { Shelf, StoredEntry, VaultStore } from '../vault-store';

const PARALLEL = 32;

/** Copies the shelves. It first removes what an earlier attempt copied and is now out of date. */
export async function copyShelves(
  { vault: source }: Store,
  { vault: target }: Store,
  shelves: readonly Shelf[],
  progress?: (count: number) => void,
): Promise<void> {
  let count = 0;
  for (const shelf of shelves) {
    await forEachConcurrently(target.list(shelf), PARALLEL, async (copy) => {
      if (!isSame(copy, await source.get(shelf, copy.id))) await target.destroy(shelf, [copy.id]);
    });
    await forEachConcurrently(source.list(shelf), PARALLEL, async (entry) => {
      // A conflict means that the entry was copied before. `compareShelves` checks that it is equal.
      await target.put(shelf, entry, 'new');
      count += 1;
      progress?.(count);
    });
  }
}

export async function compareShelves(
  { vault: source }: Store,
  { vault: target }: Store,
  shelves: readonly Shelf[],
  progress?: (count: number) => void,
): Promise<number> {
  let count = 0;
  for (const shelf of shelves) {
    const requireIn = async (other: VaultStore, entry: StoredEntry): Promise<void> => {
      if (isSame(entry, await other.get(shelf, entry.id))) return;
      throw new StartError(
        `The two sides differ in vault entry ${shelf}/${entry.id}: one of them has been used since the copy began.`,
      );
    };
    await forEachConcurrently(source.list(shelf), PARALLEL, async (entry) => {
      await requireIn(target, entry);
      count += 1;
      progress?.(count);
    });
    await forEachConcurrently(target.list(shelf), PARALLEL, (copy) => requireIn(source, copy));
  }
  return count;
}

function isSame(one: StoredEntry, other: StoredEntry | undefined): boolean {
  return one.owner === other?.owner && one.sealed.equals(other.sealed);
}
