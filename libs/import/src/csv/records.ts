import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { ImportFileError } from '../import-file-error';
import type { LineSource } from '../text/lines';
import type { Header } from './header';

export interface CsvRecord {
  line: number;
  cells: string[];
}

const MAX_RECORD_BYTES = 1024 * 1024;

/** The records below the header that have something in a column that is imported. */
export async function* readRecords(source: LineSource, header: Header): AsyncGenerator<CsvRecord> {
  let nextLine = header.line + 1;
  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    max_record_size: MAX_RECORD_BYTES,
    // Lines are counted as they are parsed: an error discards the records that wait to be read.
    on_record: (cells, { lines }) => {
      const line = nextLine;
      nextLine = header.line + lines + 1;
      return { line, cells: cells.map((cell) => cell.trim()) } as unknown as string[];
    },
  });
  // An error on either side ends the loop below, so the callback has nothing to do.
  pipeline(Readable.from(textBelow(source, header.line), { highWaterMark: 1 }), parser, () => null);
  try {
    for await (const record of parser as AsyncIterable<CsvRecord>) {
      if (record.cells.some((cell, index) => cell && header.columns[index]?.fields.length))
        yield record;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may be a hash.
    throw new ImportFileError(
      `The row on line ${nextLine} has a quote that is never closed or out of place, or is longer than 1 MiB.`,
    );
  }
}

async function* textBelow(source: LineSource, headerLine: number): AsyncGenerator<string> {
  let toSkip = headerLine;
  for await (const lines of source()) {
    if (lines.length > toSkip) yield `${lines.slice(toSkip).join('\n')}\n`;
    toSkip = Math.max(0, toSkip - lines.length);
  }
}
