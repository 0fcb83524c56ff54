import { access, constants, stat } from 'node:fs/promises';
import type { DateOrder } from './csv/dates';
import { surveyCsv } from './csv/survey-csv';
import { FirstLines } from './first-lines';
import { ImportFileError } from './import-file-error';
import { isLdif, surveyLdif } from './ldif/survey-ldif';
import type { Row, Survey } from './row';
import { chooseEncoding } from './text/encoding';
import { type LineSource, readText, splitLines } from './text/lines';
import { badRow } from './to-row';

export interface ImportOptions {
  encoding?: string;
  dateOrder?: DateOrder;
  /** Decides which of a directory's locks are still in force. */
  now?: Date;
}

export interface ImportFile extends Survey {
  format: 'csv' | 'ldif';
  encoding: string;
}

/** Each row takes 32 bytes of memory, to find the accounts that occur twice. */
const MAX_ROWS = 5_000_000;

/** Reads the file through, so that a fault of the whole file is thrown before any row is given. */
export async function openImport(path: string, options: ImportOptions = {}): Promise<ImportFile> {
  await checkReadable(path);
  const encoding = await chooseEncoding(path, options.encoding);
  const source: LineSource = () => splitLines(readText(path, encoding));
  const format = (await isLdif(source)) ? 'ldif' : 'csv';
  const survey = await (format === 'ldif'
    ? surveyLdif(source, options.now ?? new Date())
    : surveyCsv(source, options.dateOrder));
  if (survey.rowCount === 0) throw new ImportFileError('The file holds no accounts.');
  if (survey.rowCount > MAX_ROWS) {
    throw new ImportFileError('The file holds more than 5,000,000 accounts. Split it.');
  }
  return { ...survey, format, encoding, rows: () => refusingRepeats(survey) };
}

async function checkReadable(path: string): Promise<void> {
  try {
    await access(path, constants.R_OK);
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new ImportFileError(`${path} ${missing ? 'does not exist' : 'cannot be read'}.`);
  }
  if (!(await stat(path)).isFile()) {
    throw new ImportFileError(`${path} is not a file. A pipe will not do: the file is read twice.`);
  }
}

async function* refusingRepeats(survey: Survey): AsyncGenerator<Row> {
  const firstLines = new FirstLines(survey.rowCount);
  for await (const row of survey.rows()) {
    const name = 'account' in row ? row.account.accountName : row.accountName;
    const firstLine = name && firstLines.claim(name, row.line);
    yield firstLine ? badRow(row.line, name, `The account is already on line ${firstLine}.`) : row;
  }
}
