import type { Page } from './types';

/** `await` it for one page, or `for await` over the items of that page and all later ones. */
export type Paged<Item> = Promise<Page<Item>> & AsyncIterable<Item>;

export function paged<Item>(read: (cursor?: string) => Promise<Page<Item>>): Paged<Item> {
  const first = read();
  // This prevents an unhandled rejection. The caller still gets the error on awaiting or iterating.
  first.catch(() => undefined);
  return Object.assign(first, {
    async *[Symbol.asyncIterator](): AsyncGenerator<Item, void> {
      for (let page = await first; ; page = await read(page.next)) {
        yield* page.items;
        if (!page.next) return;
      }
    },
  });
}
