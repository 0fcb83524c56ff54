import type { ImportFile, RowResult } from '@passledger/import';
import { printable } from './terminal';

/** What `--json` prints. */
export interface ImportReport {
  dryRun: boolean;
  update: boolean;
  format: ImportFile['format'];
  encoding: string;
  imported: number;
  exists: number;
  refused: number;
  /** Existing accounts that differed from the file, and those of them that were changed. */
  differing: number;
  updated: number;
  /** Accounts that the file closes, and that an update had to leave open. */
  leftOpen: number;
  ignoredColumns: string[];
  skippedEntries: number;
  warnings: string[];
  /** The rows that were refused, that differ, or that were imported with a warning. */
  rows: RowResult[];
}

export function emptyReport(file: ImportFile, dryRun: boolean, update: boolean): ImportReport {
  const { format, encoding, ignoredColumns, skippedEntries, warnings } = file;
  const counts = { imported: 0, exists: 0, refused: 0, differing: 0, updated: 0, leftOpen: 0 };
  return {
    dryRun,
    update,
    format,
    encoding,
    ...counts,
    ignoredColumns,
    skippedEntries,
    warnings,
    rows: [],
  };
}

export function addResult(report: ImportReport, result: RowResult): void {
  if (result.outcome !== 'closed') report[result.outcome] += 1;
  if (result.differences) report.differing += 1;
  if (result.updated) report.updated += 1;
  if (report.update && result.leftOpen) report.leftOpen += 1;
}

export function describeRow(result: RowResult, { dryRun }: ImportReport): string {
  const { line, accountName, outcome, detail, differences = [], updated = [] } = result;
  const remaining = differences.filter((field) => !updated.includes(field));
  const parts = [
    outcome === 'imported' && 'Warning:',
    outcome === 'closed' && 'The file has it as deleted or disabled.',
    updated.length > 0 && `${dryRun ? 'Would update' : 'Updated'}: ${updated.join(', ')}.`,
    remaining.length > 0 && `Differs: ${remaining.join(', ')}.`,
    detail,
  ];
  const who = accountName ? ` (${accountName})` : '';
  return printable(`Line ${line}${who}: ${parts.filter(Boolean).join(' ')}`);
}

export function describeReport(report: ImportReport): string {
  const { dryRun, format, imported, exists, refused, ignoredColumns, skippedEntries } = report;
  const { differing, updated, leftOpen } = report;
  const counts = `${imported} ${dryRun ? 'to import' : 'imported'}, ${exists} already there, ${refused} refused.`;
  const remedy = report.update
    ? `${dryRun ? 'To update' : 'Updated'}: ${updated}.`
    : '--update brings them in line.';
  return [
    `Read as ${format.toUpperCase()} in ${report.encoding}.`,
    ignoredColumns.length > 0 &&
      printable(
        `${format === 'csv' ? 'Columns' : 'Attributes'} ignored: ${ignoredColumns.join(', ')}.`,
      ),
    skippedEntries > 0 && `Entries skipped as deleted or not being people: ${skippedEntries}.`,
    differing > 0 && `Accounts that differed from the file: ${differing}. ${remedy}`,
    leftOpen > 0 &&
      `Accounts that the file closes and that stay open: ${leftOpen}. For staff, use --update-privileged.`,
    dryRun ? `${counts} This was a dry run: nothing was changed.` : counts,
  ]
    .filter(Boolean)
    .join('\n');
}
