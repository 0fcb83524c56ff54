import type { AccountRow, BadRow, ImportedAccount, Row } from './row';
import { badRow } from './to-row';

export type Outcome = 'imported' | 'exists' | 'refused';

export interface RowResult {
  line: number;
  accountName?: string;
  outcome: Outcome;
  /** Why the row was refused, or what of an imported one was left behind. */
  detail?: string;
}

interface Answer {
  outcome: Outcome;
  detail?: string;
}

/** Answers for each account, in the same order. */
export type SendBatch = (accounts: ImportedAccount[]) => Promise<Answer[]>;

const BATCH_ROWS = 100;

/** The service takes 64 KiB, with the fields around the accounts. */
const BATCH_BYTES = 63 * 1024;

/** Sends the good rows in batches, and gives a result for every row in the order of the file. */
export async function* sendRows(
  rows: AsyncIterable<Row>,
  send: SendBatch,
): AsyncGenerator<RowResult> {
  for await (const batch of inBatches(rows)) {
    const accounts = batch.flatMap((row) => ('account' in row ? [row.account] : []));
    const answers = accounts.length > 0 ? [...(await send(accounts))] : [];
    for (const row of batch) yield 'account' in row ? resultOf(row, answers.shift()) : refusal(row);
  }
}

async function* inBatches(rows: AsyncIterable<Row>): AsyncGenerator<Row[]> {
  let batch: Row[] = [];
  let bytes = 0;
  for await (const row of rows) {
    const size = 'account' in row ? Buffer.byteLength(JSON.stringify(row.account)) + 1 : 0;
    if (batch.length === BATCH_ROWS || bytes + size > BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
    }
    batch.push(row);
    bytes += size;
  }
  yield batch;
}

function resultOf({ line, account, warning }: AccountRow, answer: Answer | undefined): RowResult {
  if (!answer) throw new Error(`The service gave no answer for line ${line}.`);
  const { accountName } = account;
  const { outcome } = answer;
  if (outcome === 'refused') {
    return refusal(badRow(line, accountName, answer.detail ?? 'The service refused the row.'));
  }
  const detail = outcome === 'imported' && [warning, answer.detail].filter(Boolean).join(' ');
  return { line, accountName, outcome, ...(detail && { detail }) };
}

function refusal({ problem, ...row }: BadRow): RowResult {
  return { ...row, outcome: 'refused', detail: problem };
}
