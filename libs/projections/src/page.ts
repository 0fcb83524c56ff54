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
  const next = last === undefined ? null : Buffer.from(`>${keyOf(last)}`).toString('base64url');
  return { items, next };
}

/** The key of the row before the page; empty for the first page. */
export function keyBefore({ cursor }: PageRequest, shape = /^[ -~]+$/): string {
  if (cursor === undefined) return '';
  const text = Buffer.from(cursor, 'base64url').toString();
  if (!text.startsWith('>') || !shape.test(text.slice(1))) throw new InvalidCursorError();
  return text.slice(1);
}
