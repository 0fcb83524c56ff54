import { ImportFileError } from '../import-file-error';
import type { Survey } from '../row';
import type { LineSource } from '../text/lines';
import { isUsableHash, meansNoPassword } from '../to-row';
import { cellOf, csvRow } from './csv-row';
import { DateOrderEvidence } from './date-order';
import type { DateOrder } from './dates';
import { findHeader } from './header';
import { readRecords } from './records';

/** Reads the whole file once, to settle what no single row can. */
export async function surveyCsv(source: LineSource, chosenOrder?: DateOrder): Promise<Survey> {
  const header = await findHeader(source);
  const dates = new DateOrderEvidence();
  const passwords = { filled: false, hashed: false };
  let rowCount = 0;
  for await (const record of readRecords(source, header)) {
    rowCount += 1;
    if (!chosenOrder) dates.add(record.line, cellOf(header, record, 'passwordChangedAt'));
    const password = cellOf(header, record, 'password');
    passwords.filled ||= !meansNoPassword(password);
    passwords.hashed ||= password !== '' && isUsableHash(password);
  }
  if (passwords.filled && !passwords.hashed) {
    throw new ImportFileError(
      `Column ${header.columns.indexOf('password') + 1} holds plain passwords, or no hash of a known scheme. ` +
        'Plain passwords are never imported: remove the column, and use --issue-initial-passwords.',
    );
  }
  const order = chosenOrder ?? dates.conclude();
  return {
    rowCount,
    ignoredColumns: header.headings.filter((heading, index) => heading && !header.columns[index]),
    skippedEntries: 0,
    async *rows() {
      for await (const record of readRecords(source, header)) yield csvRow(header, record, order);
    },
  };
}
