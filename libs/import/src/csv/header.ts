import { parse } from 'csv-parse/sync';
import { ImportFileError } from '../import-file-error';
import type { LineSource } from '../text/lines';
import { type Column, columnsOf } from './columns';

export interface Header {
  line: number;
  delimiter: string;
  headings: string[];
  columns: (Column | undefined)[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 50;
const MAX_HEADER_LENGTH = 64 * 1024;

/** The header is the first line that, split at one of the delimiters, names the account and more. */
export async function findHeader(source: LineSource): Promise<Header> {
  let line = 0;
  search: for await (const lines of source()) {
    for (const text of lines) {
      line += 1;
      for (const delimiter of DELIMITERS) {
        const headings = split(text, delimiter);
        const columns = columnsOf(headings);
        if (columns.includes('accountName') && columns.filter(Boolean).length > 1) {
          return checked({ line, delimiter, headings, columns });
        }
      }
      if (line > MAX_LINES_ABOVE) break search;
    }
  }
  throw new ImportFileError(
    line === 0
      ? 'The file is empty.'
      : 'The file is neither LDIF nor CSV with a header. A header names at least the columns accountName and email.',
  );
}

function split(text: string, delimiter: string): string[] {
  if (text.length > MAX_HEADER_LENGTH) return [];
  try {
    return parse(text, { delimiter, relax_quotes: true, trim: true })[0] ?? [];
  } catch {
    // A title need not be good CSV.
    return [];
  }
}

function checked(header: Header): Header {
  const { line, columns } = header;
  if (!columns.includes('email')) {
    throw new ImportFileError(`The header on line ${line} has no email column.`);
  }
  for (const [index, column] of columns.entries()) {
    const first = columns.indexOf(column);
    if (column && first < index) {
      throw new ImportFileError(
        `Columns ${first + 1} and ${index + 1} of the header on line ${line} both mean ${column}. Rename or remove one.`,
      );
    }
  }
  return header;
}
