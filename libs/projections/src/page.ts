import { InvalidCursorError } from '@passledger/storage';

export interface PageRequest {
  readonly limit: number;
  readonly cursor?: string;
}

export interface Page<Item> {
  readonly items: Item[];
  readonly next: string | null;
}

/** Give it one row more than the limit, which tells whether a next page exists. */
export function pageOf<Row>(rows: Row[], limit: number, keyOf: (row: Row) => string): Page<Row> {
  const items = rows.slice(0, limit);
  const last = rows.length > limit ? items.at(-1) : undefined;
  return last === undefined ? { items, next: null } : pageAfter(items, keyOf(last));
}

/** A page whose next one begins after the key. This lets a long search stop early. */
export function pageAfter<Item>(items: Item[], key: string): Page<Item> {
  return { items, next: Buffer.from(`>${key}`).toString('base64url') };
}

/** A page of a list that is short enough to be read whole. */
export function pageOfAll<Item>(all: readonly Item[], page: PageRequest): Page<Item> {
  const start = Number(keyBefore(page, /^\d+$/));
  return pageOf(all.slice(start), page.limit, () => String(start + page.limit));
}

/** The key of the row before the page; empty for the first page. */
export function keyBefore({ cursor }: PageRequest, shape = /^[ -~]+$/): string {
  if (cursor === undefined) return '';
  const text = Buffer.from(cursor, 'base64url').toString();
  if (!text.startsWith('>') || !shape.test(text.slice(1))) throw new InvalidCursorError();
  return text.slice(1);
}
