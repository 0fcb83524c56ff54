import { NameIndex } from './name-index';
import type { AccountRow, BadRow, ClosedRow, ImportedAccount, Row, Survey } from './row';
import { badRow } from './to-row';

export type Outcome = 'imported' | 'exists' | 'refused';

/** How an account that exists compares with its row. */
interface Comparison {
  differences?: readonly string[];
  /** The differences that the update corrected. */
  updated?: readonly string[];
  /** The update suspends or ends an account that was open. */
  shuts?: boolean;
  /** The row suspends or ends the account, and it is still open. */
  leftOpen?: boolean;
  /** Why the row was refused, which parts were left out, or why a difference remains. */
  detail?: string;
}

export interface RowResult extends Comparison {
  line: number;
  accountName?: string;
  /** `closed` is for an open account that the file has only as deleted, or in a refused row. */
  outcome: Outcome | 'closed';
}

interface Answer extends Comparison {
  outcome: Outcome;
  field?: string;
}

/** Answers for each account and each closed name, in the same order. */
export type SendBatch = (batch: {
  accounts: ImportedAccount[];
  closedNames?: string[];
}) => Promise<{ items: readonly Answer[]; closed?: readonly Comparison[] }>;

export type Rows = Pick<Survey, 'rowCount' | 'deletedEntries' | 'rows' | 'closedRows'>;

const BATCH_ROWS = 100;

/** The service takes 64 KiB, with the fields around the accounts. */
const BATCH_BYTES = 63 * 1024;

/** Optional fields. The service validates them, and a row is resent without one that it refuses. */
const DETAILS = ['givenName', 'familyName', 'recoveryEmail', 'supervisor', 'publicFacts', 'posix'];

/**
 * Sends the good rows in batches, and gives a result for every row in the order of the file.
 * A row that is not `wanted` claims its name, and is neither sent nor answered.
 */
export async function* sendRows(
  file: Rows,
  send: SendBatch,
  wanted: (account: ImportedAccount) => boolean = () => true,
): AsyncGenerator<RowResult> {
  const nameIndex = new NameIndex(file.rowCount + file.deletedEntries);
  let [batch, bytes, refused]: [Row[], number, number] = [[], 0, 0];

  async function* flush(): AsyncGenerator<RowResult> {
    const accounts = batch.filter((row) => 'account' in row);
    const answered = await answersTo(accounts, send);
    for (const row of batch) {
      const result = 'account' in row ? answered.get(row.line) : refusal(row);
      if (!result) throw new Error(`The service gave no answer for line ${row.line}.`);
      if (result.outcome === 'refused') refused += 1;
      if (result.outcome === 'refused' && 'account' in row)
        nameIndex.release(row.account.accountName);
      yield result;
    }
    [batch, bytes] = [[], 0];
  }

  for await (const row of file.rows()) {
    const size = 'account' in row ? Buffer.byteLength(JSON.stringify(row.account)) + 1 : 0;
    if (batch.length === BATCH_ROWS || bytes + size > BATCH_BYTES) yield* flush();
    const name = 'account' in row ? row.account.accountName : undefined;
    let firstLine = name && nameIndex.claim(name, row.line);
    if (name && firstLine && firstLine >= (batch[0]?.line ?? Infinity)) {
      // The earlier row keeps the name only if the service takes it.
      yield* flush();
      firstLine = nameIndex.claim(name, row.line);
    }
    if (firstLine)
      batch.push(badRow(row.line, name, `The account is already on line ${firstLine}.`));
    else if (!('account' in row) || wanted(row.account)) {
      batch.push(row);
      bytes += size;
    }
  }
  yield* flush();
  // These go last, because a live entry anywhere in the file may have a deleted one's name.
  if (file.deletedEntries + refused > 0) yield* sendClosed(file, nameIndex, send);
}

/** A row that is refused for a detail is sent again without it. */
async function answersTo(rows: AccountRow[], send: SendBatch): Promise<Map<number, RowResult>> {
  const results = new Map<number, RowResult>();
  while (rows.length > 0) {
    const { items } = await send({ accounts: rows.map(({ account }) => account) });
    rows = rows.flatMap((row, index) => {
      const answer = items[index];
      const lighter = answer && withoutDetail(row, answer);
      if (answer && !lighter) results.set(row.line, resultOf(row, answer));
      return lighter ?? [];
    });
  }
  return results;
}

function withoutDetail(
  row: AccountRow,
  { field = '', detail = '' }: Answer,
): AccountRow | undefined {
  const [name = ''] = field.split('.');
  if (!DETAILS.includes(name) || !(name in row.account)) return undefined;
  const kept = Object.entries(row.account).filter(([key]) => key !== name);
  // The service lists every fault in one text, starting with the one for this field.
  const [why] = detail.split(/(?<=\.) (?=[a-z][\w.]+ (?:must|is) )/);
  return {
    line: row.line,
    account: Object.fromEntries(kept) as unknown as ImportedAccount,
    warning: sentences(row.warning, `${name} was left out: ${why ?? ''}`),
  };
}

function resultOf({ line, account, warning }: AccountRow, answer: Answer): RowResult {
  const { accountName } = account;
  const { outcome, differences } = answer;
  if (outcome === 'refused') {
    return refusal(badRow(line, accountName, answer.detail ?? 'The service refused the row.'));
  }
  // An unchanged row does not repeat its warnings every night.
  const isNews = outcome === 'imported' || differences;
  const detail = sentences(answer.detail, isNews ? warning : undefined);
  return { line, accountName, ...answer, ...(detail && { detail }) };
}

async function* sendClosed(
  file: Rows,
  nameIndex: NameIndex,
  send: SendBatch,
): AsyncGenerator<RowResult> {
  const batch: ClosedRow[] = [];
  async function* flush(): AsyncGenerator<RowResult> {
    const rows = batch.splice(0);
    const closedNames = rows.map((row) => row.accountName);
    const { closed } = await send({ accounts: [], closedNames });
    for (const [index, row] of rows.entries()) {
      const answer = closed?.[index];
      if (answer?.differences ?? answer?.detail) yield { ...row, outcome: 'closed', ...answer };
    }
  }
  for await (const row of file.closedRows()) {
    if (!nameIndex.claim(row.accountName, row.line)) batch.push(row);
    if (batch.length === BATCH_ROWS) yield* flush();
  }
  if (batch.length > 0) yield* flush();
}

function sentences(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}

function refusal({ problem, ...row }: BadRow): RowResult {
  return { ...row, outcome: 'refused', detail: problem };
}
