import type { Page } from './types';

/** `await` it for one page, or `for await` over the items of that page and all later ones. */
export type Paged<Item, First extends Page<Item> = Page<Item>> = Promise<First> &
  AsyncIterable<Item>;

export function paged<Item, First extends Page<Item>>(
  read: (cursor?: string) => Promise<First>,
): Paged<Item, First> {
  const first = read();
  // This prevents an unhandled rejection. The caller still gets the error on awaiting or iterating.
  first.catch(() => undefined);
  return Object.assign(first, {
    async *[Symbol.asyncIterator](): AsyncGenerator<Item, void> {
      for (let page: First = await first; ; page = await read(page.next)) {
        yield* page.items;
        if (!page.next) return;
      }
    },
  });
}
