import { parse } from 'csv-parse/sync';
import type { ColumnChoices, Field } from '../fields/fields';
import { ImportFileError } from '../import-file-error';
import type { LineSource } from '../text/lines';
import { columnKey, columnsOf, type Column } from './columns';

export interface Header {
  line: number;
  delimiter: string;
  columns: Column[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_LINES_ABOVE = 50;
const MAX_HEADER_LENGTH = 64 * 1024;

/** The header is the first line that, split at one of the delimiters, names the account and more. */
export async function findHeader(source: LineSource, choices: ColumnChoices): Promise<Header> {
  let line = 0;
  let nearest: Header | undefined;
  search: for await (const lines of source()) {
    for (const text of lines) {
      line += 1;
      for (const delimiter of DELIMITERS) {
        const header = { line, delimiter, columns: columnsOf(split(text, delimiter), choices) };
        const known = header.columns.flatMap(({ fields }) => fields).length;
        if (has(header, 'accountName') && known > 1) return checked(header, choices);
        const isNear = has(header, 'accountName') || has(header, 'email');
        if (isNear && header.columns.length > (nearest?.columns.length ?? 0)) nearest = header;
      }
      if (line > MAX_LINES_ABOVE) break search;
    }
  }
  if (nearest) return checked(nearest, choices);
  throw new ImportFileError(
    line === 0
      ? 'The file is empty.'
      : 'The file is neither LDIF nor CSV with a header. A header names at least the columns accountName and email, or --column says which they are.',
  );
}

export function has({ columns }: Header, field: Field): boolean {
  return columns.some(({ fields }) => fields.includes(field));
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

function checked(header: Header, choices: ColumnChoices): Header {
  const { line, columns } = header;
  for (const key of choices.keys()) {
    if (columns.some(({ heading }, index) => columnKey(heading, index) === key)) continue;
    throw new ImportFileError(`--column names ${key}, which is not in the header on line ${line}.`);
  }
  for (const field of ['accountName', 'email'] as const) {
    if (has(header, field)) continue;
    throw new ImportFileError(
      `The header on line ${line} has no ${field} column. If another holds it, say so with --column HEADING=${field}.`,
    );
  }
  return header;
}
