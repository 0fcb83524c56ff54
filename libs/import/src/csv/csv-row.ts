import { type Row, RowProblem } from '../row';
import { type Fields, localeOf, toRow } from '../to-row';
import type { Column } from './columns';
import { type DateOrder, parseDate } from './dates';
import type { Header } from './header';
import type { CsvRecord } from './records';

const YES = /^(?:true|t|yes|y|1|x|wahr|ja|vrai|oui|是)$/i;
const NO = /^(?:false|f|no|n|0|falsch|nein|faux|non|否)$/i;

export function cellOf(header: Header, record: CsvRecord, column: Column): string {
  const cell = record.cells[header.columns.indexOf(column)] ?? '';
  // How database dumps write an empty cell. A family name may well be Null.
  return cell === '\\N' || (cell === 'NULL' && column !== 'familyName') ? '' : cell;
}

export function csvRow(header: Header, record: CsvRecord, order: DateOrder | undefined): Row {
  const cell = (column: Column): string => cellOf(header, record, column);
  const list = (column: Column, separator: RegExp): string[] =>
    cell(column)
      .split(separator)
      .map((item) => item.trim())
      .filter(Boolean);

  return toRow(record.line, cell('accountName'), (): Fields => {
    checkShape(header, record);
    const flag = (column: Column): boolean | undefined => readFlag(column, cell(column));
    return {
      email: cell('email'),
      givenName: cell('givenName').normalize('NFC'),
      familyName: cell('familyName').normalize('NFC'),
      recoveryEmail: cell('recoveryEmail'),
      supervisor: cell('supervisor'),
      publicFacts: list('publicFacts', /[|;\n]/),
      locale: localeOf(cell('locale')),
      passwordHash: cell('passwordHash') || cell('password'),
      passwordChangedAt: readDate(cell('passwordChangedAt'), order),
      previousPasswordHashes: list('previousPasswordHashes', /[|\s]/),
      suspended: [flag('suspended') === true, flag('active') === false].includes(true),
      changeRequired: flag('changeRequired'),
    };
  });
}

/** Missing cells at the end are empty ones. Extra cells mean that the columns have shifted. */
function checkShape({ columns, headings }: Header, { cells, line }: CsvRecord): void {
  const pastLastHeading = cells.slice(headings.findLastIndex(Boolean) + 1);
  if (cells.length > headings.length && pastLastHeading.some(Boolean)) {
    throw new RowProblem(
      'The row has more cells than the header. A cell that holds the delimiter, as an Argon2 hash does, needs quotes.',
    );
  }
  const mayBreak = [undefined, 'publicFacts', 'previousPasswordHashes'];
  if (cells.some((cell, index) => cell.includes('\n') && !mayBreak.includes(columns[index]))) {
    const lastLine = line + cells.join('').split('\n').length - 1;
    throw new RowProblem(`A quoted cell runs on to line ${lastLine}. A quote may be missing.`);
  }
}

function readFlag(column: Column, text: string): boolean | undefined {
  if (text === '') return undefined;
  if (!YES.test(text) && !NO.test(text)) throw new RowProblem(`${column} is neither yes nor no.`);
  return YES.test(text);
}

function readDate(text: string, order: DateOrder | undefined): string | undefined {
  if (text === '') return undefined;
  const date = parseDate(text, order);
  if (!date) throw new RowProblem('passwordChangedAt is not a date. Write it as YYYY-MM-DD.');
  return date.toISOString();
}
