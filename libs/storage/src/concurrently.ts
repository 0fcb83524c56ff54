/** Runs `action` on the items in groups of `limit`, and reads no further until a group is done. */
export async function forEachConcurrently<T>(
  items: AsyncIterable<T>,
  limit: number,
  action: (item: T) => Promise<void>,
): Promise<void> {
  const group: T[] = [];
  for await (const item of items) {
    if (group.push(item) === limit) await Promise.all(group.splice(0).map(action));
  }
  await Promise.all(group.map(action));
}
