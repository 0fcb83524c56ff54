import { Readable } from 'node:stream';
import { StreamableFile } from '@nestjs/common';
import { spreadsheetText, type SpreadsheetCell } from '@passledger/domain';
import type { Page } from '@passledger/projections';
import { stringify } from 'csv-stringify/sync';

/** The heading of each column, and how to get its cell from an item. */
export type CsvColumns<Item> = Record<string, (item: Item) => SpreadsheetCell>;

/** Streams every page of a list as a download. The byte-order mark tells spreadsheets it is UTF-8. */
export async function csvFile<Item>(
  fileName: string,
  columns: CsvColumns<Item>,
  read: (cursor?: string) => Promise<Page<Item>>,
): Promise<StreamableFile> {
  const options = { record_delimiter: 'windows', quoted: true, eof: false } as const;
  const cellsOf = (item: Item): string[] =>
    Object.values(columns).map((cellOf) => spreadsheetText(cellOf(item)));
  // Read before the answer starts, so that a failure is still a problem document.
  const first = await read();

  // Each chunk stops short of its last line break, so that a download cut after it is seen as cut.
  async function* chunks(): AsyncIterable<string> {
    yield stringify([Object.keys(columns).map(spreadsheetText)], { ...options, bom: true });
    for (let page = first; ; page = await read(page.next)) {
      if (page.items.length > 0) yield `\r\n${stringify(page.items.map(cellsOf), options)}`;
      if (page.next === null) break;
    }
    yield '\r\n';
  }
  return new StreamableFile(Readable.from(chunks(), { objectMode: false }), {
    type: 'text/csv; charset=utf-8',
    disposition: `attachment; filename="${fileName}"`,
  });
}
