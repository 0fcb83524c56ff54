import { access, constants, stat } from 'node:fs/promises';
import { csvSource } from './csv/csv-source';
import { parseChoices } from './fields/fields';
import { ImportFileError } from './import-file-error';
import { isLdif, ldifSource } from './ldif/ldif-source';
import type { Survey } from './row';
import { survey } from './survey';
import type { DateOrder } from './text/dates';
import { chooseEncoding } from './text/encoding';
import { type LineSource, readText, splitLines } from './text/lines';

export interface ImportOptions {
  encoding?: string;
  dateOrder?: DateOrder;
  /** Each is `HEADING=FIELD` or `HEADING=ignore`. */
  columns?: string[];
  dropPlainPasswords?: boolean;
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
  const { columns = [], now = new Date() } = options;
  const settings = { ...options, now, choices: parseChoices(columns) };
  await checkReadable(path);
  const encoding = await chooseEncoding(path, options.encoding);
  const lines: LineSource = () => splitLines(readText(path, encoding));
  const format = (await isLdif(lines)) ? 'ldif' : 'csv';
  const source = format === 'ldif' ? ldifSource(lines, settings) : await csvSource(lines, settings);
  const found = await survey(source, settings);
  const count = found.rowCount + found.deletedEntries;
  if (count === 0) throw new ImportFileError('The file holds no accounts.');
  if (count > MAX_ROWS) {
    throw new ImportFileError('The file holds more than 5,000,000 accounts. Split it.');
  }
  return { ...found, format, encoding };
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
