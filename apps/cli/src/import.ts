import {
  type DateOrder,
  type ImportFile,
  openImport,
  type SendBatch,
  sendRows,
} from '@passledger/import';
import { type Command, Option } from 'commander';
import { connect } from './connect';
import { Progress } from './progress';
import { describeReport, describeRow, emptyReport, type ImportReport } from './import-report';

interface ImportFlags {
  dryRun?: boolean;
  json?: boolean;
  issueInitialPasswords?: boolean;
  encoding?: string;
  dateOrder?: DateOrder;
}

/** A batch may issue 100 passwords, each of which waits its turn to be hashed. */
const BATCH_TIMEOUT_MS = 300_000;

export function addImport(program: Command): void {
  program
    .command('import')
    .description('import accounts from CSV or LDIF through the running service')
    .argument('<file>', 'a CSV file with a header, or a dump by slapcat')
    .option('--dry-run', 'check every row and change nothing')
    .option('--issue-initial-passwords', 'mail a link to each account that has no password')
    .option('--encoding <name>', "the file's encoding, such as windows-1252 or gb18030")
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']))
    .option('--json', 'print the result as JSON')
    .action(runImport);
}

async function runImport(path: string, flags: ImportFlags): Promise<void> {
  const {
    dryRun = false,
    issueInitialPasswords = false,
    json = false,
    encoding,
    dateOrder,
  } = flags;
  const client = connect({ timeoutMs: BATCH_TIMEOUT_MS });
  const send: SendBatch = async (accounts) =>
    (await client.importAccounts({ accounts, dryRun, issueInitialPasswords })).items;
  const file = await openImport(path, { encoding, dateOrder });
  const report = emptyReport(file, dryRun);
  await fillReport(report, file, send, json);
  process.stdout.write(`${json ? JSON.stringify(report) : describeReport(report)}\n`);
  if (report.refused > 0) process.exitCode = 1;
}

async function fillReport(
  report: ImportReport,
  file: ImportFile,
  send: SendBatch,
  json: boolean,
): Promise<void> {
  const progress = new Progress(process.stderr, file.rowCount);
  try {
    for await (const result of sendRows(file.rows(), send)) {
      report[result.outcome] += 1;
      if (result.detail && json) report.rows.push(result);
      else if (result.detail) progress.note(describeRow(result));
      progress.advance();
    }
  } catch (error) {
    if (report.imported > 0 && !report.dryRun) {
      progress.note(
        `Stopped after ${report.imported} accounts were imported. Run the same file again to go on.`,
      );
    }
    throw error;
  } finally {
    progress.clear();
  }
}
