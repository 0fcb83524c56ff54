import { normalForm } from '@passledger/domain';
import { ImportFileError } from '../import-file-error';

/** What `--column` may say that a column or attribute holds. */
const NAMED_FIELDS = [
  ...['accountName', 'email', 'givenName', 'familyName', 'recoveryEmail', 'supervisor'],
  ...['publicFacts', 'locale', 'entryUuid', 'uidNumber', 'gidNumber', 'homeDirectory'],
  ...['loginShell', 'passwordHash', 'previousPasswordHashes', 'passwordChangedAt'],
  ...['passwordExpiresAt', 'changeRequired', 'suspended', 'active', 'deleted', 'status'],
  ...['startsAt', 'endsAt', 'userAccountControl'],
] as const;

/**
 * The fields added here cannot be named with `--column`; they are found by their usual headings.
 */
export type Field =
  | (typeof NAMED_FIELDS)[number]
  | ('dn' | 'objectClass' | 'manager' | 'password' | 'otherKey' | 'passwordHistory' | 'roles')
  | ('blocked' | 'deletedAt' | 'lockedAt' | 'lockedUntil' | 'failures' | 'intruderLock')
  | ('computedControl' | 'sambaFlags' | 'ticketFlags' | 'passwordExpired')
  | ('accountEndsUnlessZero' | 'passwordEndsUnlessZero')
  | ('shadowLastChange' | 'shadowMax' | 'shadowInactive' | 'shadowExpire');

const SINGLE: Field[] = [
  ...(['accountName', 'email', 'givenName', 'familyName', 'recoveryEmail', 'supervisor'] as const),
  ...(['locale', 'entryUuid', 'uidNumber', 'gidNumber', 'homeDirectory', 'loginShell'] as const),
  ...(['passwordHash', 'passwordChangedAt'] as const),
];

/** Whether a field takes one value. Status fields take many, so that no closure is overlooked. */
export function isSingle(field: Field): boolean {
  return SINGLE.includes(field);
}

/** A value that is not empty, and the heading or attribute that it stands under. */
export interface Cell {
  name: string;
  text: string;
}

/** A CSV record or an LDIF entry, in the terms that both share. */
export interface SourceRecord {
  /** The line on which the record starts. */
  line: number;
  cells: Map<Field, Cell[]>;
  /** The values under headings or attributes that we do not recognise. */
  unknownCells: Cell[];
  problem?: string;
}

export function textsOf(record: SourceRecord, field: Field): string[] {
  return record.cells.get(field)?.map(({ text }) => text) ?? [];
}

export function textOf(record: SourceRecord, field: Field): string | undefined {
  return record.cells.get(field)?.[0]?.text;
}

export function addCell(record: SourceRecord, field: Field, cell: Cell): void {
  const cells = record.cells.get(field);
  if (cells) cells.push(cell);
  else record.cells.set(field, [cell]);
}

/** Also matches an unclosed bracket, which keeps the search linear on a run of `[`. */
const REMARK = /\[(?<=\S\s*\[)[^\]]*(?:\](?: required$)?)?/g;

/** A name in lower case, with only its letters and digits, and without a remark such as `[Required]`. */
export function keyOf(name: string): string {
  return normalForm(name, 'NFKC')
    .toLowerCase()
    .replace(REMARK, (remark) => (remark.includes(']') ? '' : remark))
    .replace(/\((?:utc|optional|required|yes\/no)\)|[^\p{L}\p{N}]/gu, '');
}

/** The fields chosen with `--column`, by heading key. An ignored heading has an empty list. */
export type ColumnChoices = ReadonlyMap<string, Field[]>;

/** Parses `HEADING=FIELD` arguments. A heading that is given twice fills two fields. */
export function parseChoices(given: readonly string[]): ColumnChoices {
  const choices = new Map<string, Field[]>();
  for (const choice of given) {
    const [, heading = '', wanted = ''] = /^(.+)=([^=]+)$/.exec(choice) ?? [];
    const fields = NAMED_FIELDS.filter((field) => keyOf(field) === keyOf(wanted));
    if (fields.length === 0 && keyOf(wanted) !== 'ignore') {
      throw new ImportFileError(
        `--column takes HEADING=FIELD, where FIELD is ignore or one of ${NAMED_FIELDS.join(', ')}.`,
      );
    }
    choices.set(keyOf(heading), [...(choices.get(keyOf(heading)) ?? []), ...fields]);
  }
  return choices;
}

/** The flag as it would be typed, with nothing in it that a shell would act on. */
export function columnFlag(heading: string, field: Field | 'ignore' | 'FIELD'): string {
  const name = /^[\w.-]+$/.test(heading) ? heading : keyOf(heading);
  return `--column ${name}=${field}`;
}
