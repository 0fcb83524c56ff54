import { accountNameOf, type Details, detailsOf } from './fields/details';
import type { SourceRecord } from './fields/fields';
import { type StatusMarks, marksOf, type MarkRules } from './fields/marks';
import { hashOf, passwordsOf, previousHashesOf } from './fields/password';
import { type BadRow, type ImportedAccount, type Row, RowProblem } from './row';

export interface RowContext extends MarkRules {
  managers: ReadonlyMap<string, string>;
  dropPlainPasswords: boolean;
}

const MAX_ROW_BYTES = 32 * 1024;

export function toRow(record: SourceRecord, context: RowContext): Row {
  const { line } = record;
  const accountName = accountNameOf(record);
  const warnings: (string | undefined)[] = [];
  try {
    const marks = marksOf(record, context);
    const problem = record.problem ?? marks.problem;
    if (problem) throw new RowProblem(problem);
    const passwords = passwordsOf(record);
    const current = hashOf(record, passwords, context.dropPlainPasswords);
    const previous = previousHashesOf(record);
    warnings.push(current.warning, previous.warning);
    const account = complete({
      accountName,
      ...detailsOf(record, context.managers, (warning) => warnings.push(warning)),
      ...(current.hash && withDates(current.hash, marks)),
      previousPasswordHashes: previous.hashes,
      suspended: marks.suspended,
      ...(passwords.some(({ locked }) => locked) && { suspended: true }),
      ...periodOf(marks),
    });
    const warning = warnings.filter(Boolean).join(' ');
    return warning ? { line, account, warning } : { line, account };
  } catch (error) {
    if (error instanceof RowProblem) return badRow(line, accountName, error.message);
    throw error;
  }
}

/** Whether the file says that the account may not be used now, even if its row is refused. */
export function isClosed(record: SourceRecord, rules: MarkRules): boolean {
  const { deleted = false, suspended = false, endsAt = Infinity } = marksOf(record, rules);
  return (
    deleted || suspended || endsAt <= rules.now || passwordsOf(record).some((each) => each.locked)
  );
}

/** Names the account only if it looks like a name: in a shifted row it could be a hash. */
export function badRow(line: number, accountName: string | undefined, problem: string): BadRow {
  return accountName && /^[\w.@-]{1,64}$/.test(accountName)
    ? { line, accountName, problem }
    : { line, problem };
}

function withDates(passwordHash: string, marks: StatusMarks): Details {
  return {
    passwordHash,
    passwordChangedAt: instant(marks.passwordChangedAt),
    passwordExpiresAt: instant(marks.passwordExpiresAt),
    changeRequired: marks.changeRequired,
  };
}

/** An account that ends before it starts never opens. */
function periodOf({ startsAt, endsAt }: StatusMarks): Details {
  if ((startsAt ?? -Infinity) >= (endsAt ?? Infinity)) {
    return { endsAt: instant(endsAt), suspended: true };
  }
  return { startsAt: instant(startsAt), endsAt: instant(endsAt) };
}

function instant(time: number | undefined): string | undefined {
  return time === undefined ? undefined : new Date(time).toISOString();
}

function complete(fields: Details): ImportedAccount {
  if (!fields.accountName) throw new RowProblem('The account name is missing.');
  if (!fields.email) throw new RowProblem('The email address is missing.');
  const given = Object.entries(fields).filter(([, value]) =>
    Array.isArray(value) ? value.length > 0 : Boolean(value),
  );
  const account = Object.fromEntries(given) as unknown as ImportedAccount;
  const json = JSON.stringify(account);
  if (Buffer.byteLength(json) > MAX_ROW_BYTES) {
    throw new RowProblem(`The row holds more than ${MAX_ROW_BYTES / 1024} KiB.`);
  }
  if (json.includes('\ufffd')) {
    throw new RowProblem('The row has damaged characters, or the encoding is wrong (--encoding).');
  }
  return account;
}
