import {
  countClosures,
  isUnusual,
  openImport,
  sendRows,
  type DateOrder,
  type ImportFile,
  type SendBatch,
} from '@passledger/import';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { connect } from './connect';
import { repeated } from './flags';
import {
  addResult,
  describeReport,
  describeRow,
  emptyReport,
  type ImportReport,
} from './import-report';
import { jsonOption } from './output';
import { Progress } from './progress';
import { agrees, isAttended, jsonOf, warn } from './terminal';

interface ImportFlags {
  dryRun?: boolean;
  json?: boolean;
  issueInitialPasswords?: boolean;
  update?: boolean;
  updatePrivileged?: boolean;
  allowSuspensions?: number;
  column?: string[];
  dropPlainPasswords?: boolean;
  encoding?: string;
  dateOrder?: DateOrder;
}

/** A batch may issue 100 passwords, each of which waits its turn to be hashed. */
const BATCH_TIMEOUT_MS = 300_000;

export function addImport(program: Command): void {
  program
    .command('import')
    .description('import accounts from CSV or LDIF through the running service')
    .argument('<file>', "a CSV file with a header, or a directory's dump in LDIF")
    .option('--dry-run', 'check every row and change nothing')
    .option('--update', "bring existing accounts' details, dates and suspensions in line")
    .addOption(
      new Option('--update-privileged', 'update, and accounts that hold a staff role too').implies({
        update: true,
      }),
    )
    .option(
      '--allow-suspensions <count>',
      'let an update close this many accounts unasked',
      wholeNumber,
    )
    .option('--issue-initial-passwords', 'mail a link to each open account that has no password')
    .option(
      '--column <heading=field>',
      'what a column or attribute holds, or heading=ignore; may be repeated',
      repeated,
    )
    .option('--drop-plain-passwords', 'take an account without its password if that is plain text')
    .option('--encoding <name>', "the file's encoding, such as windows-1252 or gb18030")
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']))
    .addOption(jsonOption())
    .action(runImport);
}

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

async function runImport(path: string, flags: ImportFlags): Promise<void> {
  const { dryRun = false, json = false, issueInitialPasswords, update, updatePrivileged } = flags;
  const { encoding, dateOrder, dropPlainPasswords, column: columns } = flags;
  const client = connect({ timeoutMs: BATCH_TIMEOUT_MS });
  const file = await openImport(path, { encoding, dateOrder, columns, dropPlainPasswords });
  const options = { issueInitialPasswords, update, updatePrivileged, covers: file.covers };
  const sender =
    (trying: boolean): SendBatch =>
    (batch) =>
      client.importAccounts({ ...batch, ...options, dryRun: trying });

  if (!json) warn(...file.warnings);
  if (update && !dryRun) await confirmClosures(file, sender(true), flags.allowSuspensions);
  const report = emptyReport(file, dryRun, update ?? false);
  await fillReport(report, file, sender(dryRun), json);
  process.stdout.write(`${json ? jsonOf(report) : describeReport(report)}\n`);
  if (report.refused + report.leftOpen > 0) process.exitCode = 1;
}

async function confirmClosures(file: ImportFile, tryBatch: SendBatch, allowed = 0): Promise<void> {
  const count = await countClosures(file, tryBatch);
  if (count <= allowed || !isUnusual(count, file)) return;
  const finding = `This would suspend or end ${count} of the file's ${file.rowCount + file.deletedEntries} accounts, which is unusually many.`;
  if (isAttended() && (await agrees(`${finding} Go on?`))) return;
  throw new Error(
    `${finding} Nothing was changed. See which with --dry-run, and confirm with --allow-suspensions ${count}.`,
  );
}

async function fillReport(
  report: ImportReport,
  file: ImportFile,
  send: SendBatch,
  json: boolean,
): Promise<void> {
  const progress = new Progress(process.stderr, file.rowCount || undefined);
  try {
    for await (const result of sendRows(file, send)) {
      addResult(report, result);
      if (result.detail ?? result.differences) {
        if (json) report.rows.push(result);
        else progress.note(describeRow(result, report));
      }
      if (result.outcome !== 'closed') progress.advance();
    }
  } catch (error) {
    if (report.imported + report.updated > 0 && !report.dryRun) {
      const updated = report.update ? ` and ${report.updated} updated` : '';
      progress.note(
        `Stopped after ${report.imported} accounts were imported${updated}. Run the same file again to go on.`,
      );
    }
    throw error;
  } finally {
    progress.clear();
  }
}
