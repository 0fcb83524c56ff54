import { addCell, type Field, keyOf, type SourceRecord } from '../fields/fields';
import type { Source, SurveyOptions } from '../survey';
import type { LineSource } from '../text/lines';
import { ColumnEvidence } from './column-evidence';
import { findHeader, has, type Header } from './header';
import { type CsvRecord, readRecords } from './records';

const SEPARATORS: Partial<Record<Field, RegExp>> = {
  publicFacts: /[|;\n]/,
  previousPasswordHashes: /[|\s]/,
  objectClass: /;/,
  roles: /;/,
};

/** Fields that say whether an account is open. An empty cell here is not taken for "open". */
const OPENING: Field[] = ['active', 'status', 'userAccountControl'];
const CLOSING: Field[] = ['suspended', 'blocked', 'sambaFlags'];

export async function csvSource(
  lines: LineSource,
  { choices, dropPlainPasswords = false }: SurveyOptions,
): Promise<Source> {
  const header = await findHeader(lines, choices);
  const { columns } = header;
  const evidence = new ColumnEvidence(header);
  const showsSuspensions = [...OPENING, ...CLOSING].some((field) => has(header, field));
  const ofMicrosoft = columns.some(({ heading }) =>
    ['samaccountname', 'userprincipalname'].includes(keyOf(heading)),
  );
  // Google's "New Status" is empty for no change.
  const opening = columns.find(
    ({ heading, fields }) =>
      fields.some((field) => OPENING.includes(field)) && keyOf(heading) !== 'newstatus',
  );
  return {
    expectsPeople: true,
    async *records(surveying) {
      for await (const csv of readRecords(lines, header)) {
        const record = recordOf(header, csv);
        if (surveying && !record.problem) evidence.see(record, csv.cells);
        if (opening && !OPENING.some((field) => record.cells.has(field))) {
          record.problem ??= `${opening.heading} is empty, so nothing says that the account is open.`;
        }
        yield record;
      }
    },
    conclude() {
      evidence.conclude(dropPlainPasswords);
      const blind =
        'The file does not say which accounts are disabled. Export it with userAccountControl, Enabled or accountEnabled.';
      return {
        fields: new Set(columns.flatMap(({ fields }) => fields)),
        showsSuspensions,
        ignored: columns.flatMap(({ heading, fields }) => (heading && !fields[0] ? [heading] : [])),
        warnings: ofMicrosoft && !showsSuspensions ? [blind] : [],
      };
    },
  };
}

function recordOf(header: Header, csv: CsvRecord): SourceRecord {
  const record: SourceRecord = { line: csv.line, cells: new Map(), unknownCells: [] };
  for (const [index, { heading: name, fields, settled }] of header.columns.entries()) {
    const text = csv.cells[index] ?? '';
    // Database dumps write an empty cell as \N or NULL, but NULL can be a real family name.
    if (text === '' || text === '\\N' || (text === 'NULL' && fields[0] !== 'familyName')) continue;
    if (!settled) record.unknownCells.push({ name: name || `column${index + 1}`, text });
    for (const field of fields) {
      const separator = SEPARATORS[field];
      for (const part of separator ? text.split(separator) : [text]) {
        if (part.trim()) addCell(record, field, { name, text: part.trim() });
      }
    }
  }
  record.problem = faultOfShape(header, csv);
  return record;
}

/** Missing cells at the end are empty ones. Extra cells mean that the columns have shifted. */
function faultOfShape({ columns }: Header, { cells, line }: CsvRecord): string | undefined {
  const pastLastHeading = cells.slice(columns.findLastIndex(({ heading }) => heading) + 1);
  if (cells.length > columns.length && pastLastHeading.some(Boolean)) {
    return 'The row has more cells than the header. A cell that holds the delimiter, as an Argon2 hash does, needs quotes.';
  }
  const mayBreak = (index: number): boolean =>
    columns[index]?.fields.every((field) => field in SEPARATORS) ?? true;
  if (!cells.some((cell, index) => cell.includes('\n') && !mayBreak(index))) return undefined;
  const lastLine = line + cells.join('').split('\n').length - 1;
  return `A quoted cell runs on to line ${lastLine}. A quote may be missing.`;
}
