import { spreadsheetText, type SpreadsheetCell } from '@passledger/domain';
import { stringify } from 'csv-stringify/sync';
import { printableLines, write } from './terminal';

/** The heading of each column, and how to get its cell from an item. */
export type CsvColumns<Item> = Record<string, (item: Item) => SpreadsheetCell>;

const ROWS_AT_ONCE = 1000;
const OPTIONS = { record_delimiter: 'windows', quoted: true } as const;

/** Writes CSV as the service does. The byte-order mark tells spreadsheets that it is UTF-8. */
export function printCsv<Item>(items: readonly Item[], columns: CsvColumns<Item>): Promise<void> {
  const cellsOf = (item: Item): string[] =>
    Object.values(columns).map((cellOf) => spreadsheetText(cellOf(item)));

  function* chunks(): Iterable<Uint8Array> {
    yield Buffer.from(stringify([Object.keys(columns)], { ...OPTIONS, bom: true }));
    for (let from = 0; from < items.length; from += ROWS_AT_ONCE)
      yield Buffer.from(stringify(items.slice(from, from + ROWS_AT_ONCE).map(cellsOf), OPTIONS));
  }
  return writeCsv(chunks());
}

/** A file or a pipe gets the bytes unchanged. A terminal is spared any control characters. */
export async function writeCsv(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  const decoder = new TextDecoder();
  for await (const chunk of chunks) {
    if (!process.stdout.isTTY) await write(chunk);
    else await write(printableLines(decoder.decode(chunk, { stream: true }).replaceAll('\r', '')));
  }
}
