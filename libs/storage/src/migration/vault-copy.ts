import { StartError } from '../start-error';
import type { Shelf, StoredEntry, VaultStore } from '../vault-store';

const PARALLEL = 32;

/** Also undoes what an earlier attempt copied and the source has changed or destroyed since. */
export async function copyShelves(
  source: VaultStore,
  target: VaultStore,
  shelves: readonly Shelf[],
  progress?: (count: number) => void,
): Promise<void> {
  let count = 0;
  for (const shelf of shelves) {
    await forEach(target.list(shelf), async (copy) => {
      if (!isSame(copy, await source.get(shelf, copy.id))) await target.destroy(shelf, [copy.id]);
    });
    await forEach(source.list(shelf), async (entry) => {
      // A conflict means that it is there already. The comparison checks that.
      await target.put(shelf, entry, 'new');
      count += 1;
      progress?.(count);
    });
  }
}

export async function compareShelves(
  source: VaultStore,
  target: VaultStore,
  shelves: readonly Shelf[],
  progress?: (count: number) => void,
): Promise<number> {
  let count = 0;
  for (const shelf of shelves) {
    const requireIn =
      (other: VaultStore) =>
      async (entry: StoredEntry): Promise<void> => {
        if (!isSame(entry, await other.get(shelf, entry.id))) {
          throw new StartError(
            `The two sides differ in vault entry ${shelf}/${entry.id}: one of them has been used since the copy began.`,
          );
        }
      };
    await forEach(source.list(shelf), async (entry) => {
      await requireIn(target)(entry);
      count += 1;
      progress?.(count);
    });
    await forEach(target.list(shelf), requireIn(source));
  }
  return count;
}

function isSame(one: StoredEntry, other: StoredEntry | undefined): boolean {
  return one.owner === other?.owner && one.sealed.equals(other.sealed);
}

async function forEach<T>(
  items: AsyncIterable<T>,
  action: (item: T) => Promise<void>,
): Promise<void> {
  const group: T[] = [];
  for await (const item of items) {
    if (group.push(item) === PARALLEL) await Promise.all(group.splice(0).map(action));
  }
  await Promise.all(group.map(action));
}
