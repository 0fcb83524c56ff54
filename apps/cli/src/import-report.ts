import type { ImportFile, RowResult } from '@passledger/import';
import { printable } from './terminal';

/** What `--json` prints. */
export interface ImportReport {
  dryRun: boolean;
  format: ImportFile['format'];
  encoding: string;
  imported: number;
  exists: number;
  refused: number;
  ignoredColumns: string[];
  skippedEntries: number;
  /** The rows that were refused, and those imported with a warning. */
  rows: RowResult[];
}

export function emptyReport(file: ImportFile, dryRun: boolean): ImportReport {
  const { format, encoding, ignoredColumns, skippedEntries } = file;
  const counts = { imported: 0, exists: 0, refused: 0 };
  return { dryRun, format, encoding, ...counts, ignoredColumns, skippedEntries, rows: [] };
}

export function describeRow({ line, accountName, outcome, detail = '' }: RowResult): string {
  const who = accountName ? ` (${accountName})` : '';
  return printable(`Line ${line}${who}: ${outcome === 'refused' ? '' : 'Warning: '}${detail}`);
}

export function describeReport(report: ImportReport): string {
  const { dryRun, imported, exists, refused, ignoredColumns, skippedEntries } = report;
  const counts = `${imported} ${dryRun ? 'to import' : 'imported'}, ${exists} already there, ${refused} refused.`;
  return [
    `Read as ${report.format.toUpperCase()} in ${report.encoding}.`,
    ignoredColumns.length > 0 && printable(`Columns ignored: ${ignoredColumns.join(', ')}.`),
    skippedEntries > 0 && `Entries skipped as not being people: ${skippedEntries}.`,
    dryRun ? `${counts} This was a dry run: nothing was changed.` : counts,
  ]
    .filter(Boolean)
    .join('\n');
}
