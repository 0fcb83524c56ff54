import { adoptHash } from '@passledger/crypto';
import { type Locale, LOCALES } from '@passledger/domain';
import { type BadRow, type ImportedAccount, type Row, RowProblem } from './row';

export type Fields = Partial<ImportedAccount>;

const MAX_ROW_BYTES = 32 * 1024;

/** The most that a policy can remember. */
const MAX_PREVIOUS_HASHES = 24;

/** What shadow files, Django and database dumps write where there is no password. */
const NO_PASSWORD = /^(?:\{CRYPT\})?(?:[!*]+|x|\*LK\*|\*NP\*|![A-Za-z0-9]{40}|NULL|\\N)$/i;

/** `passwd -l` puts this before the hash. */
const LOCK_MARK = /^(\{CRYPT\})?!+(?=\$)/i;

export function meansNoPassword(value: string): boolean {
  return value === '' || NO_PASSWORD.test(value);
}

export function isUsableHash(value: string): boolean {
  return 'hash' in adoptHash(value.replace(LOCK_MARK, '$1'));
}

/** Ours for the same language. For any other language the account gets the default. */
export function localeOf(languages = ''): Locale | undefined {
  const language = (tag: string): string | undefined => /^[a-z]+/.exec(tag.toLowerCase())?.[0];
  return LOCALES.find((locale) => language(locale) === language(languages));
}

/** Applies the checks that do not depend on the format. `read` may throw a `RowProblem`. */
export function toRow(line: number, accountName: string | undefined, read: () => Fields): Row {
  try {
    const { previousPasswordHashes = [], ...fields } = withPassword(read());
    const usable = previousPasswordHashes.filter((hash) => 'hash' in adoptHash(hash));
    const account = complete({
      accountName,
      ...fields,
      previousPasswordHashes: usable.slice(0, MAX_PREVIOUS_HASHES),
    });
    const lost = previousPasswordHashes.length - usable.length;
    if (lost === 0) return { line, account };
    const warning = `${lost} of its previous passwords had no usable hash, and can be chosen again.`;
    return { line, account, warning };
  } catch (error) {
    if (error instanceof RowProblem) return badRow(line, accountName, error.message);
    throw error;
  }
}

/** Names the account only if it looks like a name: in a shifted row it could be a hash. */
export function badRow(line: number, accountName: string | undefined, problem: string): BadRow {
  return accountName && /^[\w.@-]{1,64}$/.test(accountName)
    ? { line, accountName, problem }
    : { line, problem };
}

/** The service checks hashes too. Checking here keeps a plain password off the network. */
function withPassword({ passwordHash = '', ...fields }: Fields): Fields {
  if (meansNoPassword(passwordHash)) {
    return { ...fields, passwordChangedAt: undefined, changeRequired: undefined };
  }
  const hash = passwordHash.replace(LOCK_MARK, '$1');
  const adopted = adoptHash(hash);
  if ('problem' in adopted) throw new RowProblem(adopted.problem);
  return { ...fields, passwordHash: hash, ...(hash !== passwordHash && { suspended: true }) };
}

function complete(fields: Fields): ImportedAccount {
  if (!fields.accountName) throw new RowProblem('The account name is missing.');
  if (!fields.email) throw new RowProblem('The email address is missing.');
  const given = Object.entries(fields).filter(([, value]) =>
    Array.isArray(value) ? value.length > 0 : Boolean(value),
  );
  const [withControl] = given.find(([, value]) => /\p{Cc}/u.test(String(value))) ?? [];
  if (withControl) throw new RowProblem(`${withControl} holds a control character.`);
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
