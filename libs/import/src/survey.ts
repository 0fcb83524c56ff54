import { canonicalName } from '@passledger/domain';
import { accountNameOf, uidOf } from './fields/details';
import {
  textOf,
  textsOf,
  type ColumnChoices,
  type Field,
  type SourceRecord,
} from './fields/fields';
import { KIND_FIELDS, marksOf, plainDn, type MarkRules } from './fields/marks';
import { UnknownColumns } from './fields/unknown-columns';
import type { CoveredField, Survey } from './row';
import { DateOrderEvidence } from './text/date-order';
import type { DateOrder } from './text/dates';
import { isClosed, toRow, type RowContext } from './to-row';

/** One format's view of a file. */
export interface Source {
  /** With `surveying`, the source also gathers what `conclude` needs. */
  records(surveying?: boolean): AsyncGenerator<SourceRecord>;
  /** Whether a record with no object class and no account name is meant for an account. */
  expectsPeople: boolean;
  /** Throws for a fault of the whole file. `filled` has the fields that some account has. */
  conclude(filled: ReadonlySet<Field>, unknownNames: string[]): Findings;
}

export interface Findings extends Partial<Pick<MarkRules, 'lockoutMs' | 'lockedRoles'>> {
  /** The fields that the file has room for. */
  fields: ReadonlySet<Field>;
  /** Whether the file would show that an account is suspended. */
  showsSuspensions: boolean;
  ignored: string[];
  warnings: string[];
}

export interface SurveyOptions {
  choices: ColumnChoices;
  now: Date;
  dateOrder?: DateOrder;
  dropPlainPasswords?: boolean;
}

const PERSON_CLASS = /^(?:inetOrgPerson|organizationalPerson|posixAccount|user)$/i;
const OTHER_CLASS = /^(?:group|computer|contact|ldapSubEntry|msDS-\w*ManagedServiceAccount)$/i;

/** FreeIPA's second view of its users, which leaves their locks out. */
const COMPAT_TREE = /,\s*cn=compat\s*,/i;

const DATE_FIELDS: Field[] = [
  ...(['passwordChangedAt', 'passwordExpiresAt', 'passwordEndsUnlessZero', 'startsAt'] as const),
  ...(['endsAt', 'accountEndsUnlessZero', 'lockedAt', 'lockedUntil'] as const),
];

const SOURCES_OF: Record<Exclude<CoveredField, 'suspended'>, Field[]> = {
  givenName: ['givenName'],
  familyName: ['familyName'],
  recoveryEmail: ['recoveryEmail'],
  supervisor: ['supervisor', 'manager'],
  publicFacts: ['publicFacts'],
  startsAt: ['startsAt'],
  endsAt: ['endsAt', 'accountEndsUnlessZero', 'shadowExpire'],
};

const MAX_MANAGERS = 100_000;

/** Reads the whole file once, to settle what no single row can. */
export async function survey(source: Source, options: SurveyOptions): Promise<Survey> {
  const now = options.now.getTime();
  // With no policy in the file, nothing says that a lock ever ends.
  const rules: MarkRules = { now, lockoutMs: Infinity, lockedRoles: new Set() };
  const kind = (record: SourceRecord): Kind => kindOf(record, source, rules);
  const [unknownColumns, dates] = [new UnknownColumns(options.choices), new DateOrderEvidence()];
  const [filled, managerDns] = [new Set<Field>(), new Set<string>()];
  const counts = { account: 0, deleted: 0, other: 0 };
  for await (const record of source.records(true)) {
    const found = kind(record);
    counts[found] += 1;
    if (found !== 'account') continue;
    unknownColumns.see(record);
    for (const field of record.cells.keys()) filled.add(field);
    for (const field of DATE_FIELDS) {
      for (const text of textsOf(record, field)) dates.add(record.line, text);
    }
    const manager = textOf(record, 'manager');
    if (manager && !uidOf(manager) && managerDns.size < MAX_MANAGERS) {
      managerDns.add(detached(plainDn(manager)));
    }
  }
  const findings = source.conclude(filled, unknownColumns.ignored);
  const { fields, showsSuspensions, ignored, warnings, ...locks } = findings;
  unknownColumns.conclude(ignored);
  const context: RowContext = {
    ...rules,
    ...locks,
    order: options.dateOrder ?? dates.conclude(),
    managers: await namesOf(managerDns, source),
    dropPlainPasswords: options.dropPlainPasswords ?? false,
  };
  const covers = Object.entries(SOURCES_OF).flatMap(([covered, sources]) =>
    sources.some((field) => fields.has(field)) ? [covered as CoveredField] : [],
  );
  return {
    rowCount: counts.account,
    skippedEntries: counts.other + counts.deleted,
    deletedEntries: counts.deleted,
    ignoredColumns: ignored,
    covers: showsSuspensions ? [...covers, 'suspended'] : covers,
    warnings,
    async *rows() {
      for await (const record of source.records()) {
        if (kind(record) === 'account') yield toRow(record, context);
      }
    },
    async *closedRows() {
      for await (const record of source.records()) {
        const accountName = canonicalName(accountNameOf(record) ?? '');
        // In a damaged record, a mark may have slipped in from another column or entry.
        if (!accountName || record.problem || kind(record) === 'other') continue;
        if (isClosed(record, context)) yield { line: record.line, accountName };
      }
    },
  };
}

type Kind = 'account' | 'deleted' | 'other';

function kindOf(record: SourceRecord, { expectsPeople }: Source, rules: MarkRules): Kind {
  const classes = textsOf(record, 'objectClass');
  if (classes.some((name) => OTHER_CLASS.test(name))) return 'other';
  if (COMPAT_TREE.test(textOf(record, 'dn') ?? '')) return 'other';
  // A damaged record counts as a person, so that it is reported and not silently skipped.
  const isPerson =
    record.cells.has('accountName') ||
    classes.some((name) => PERSON_CLASS.test(name)) ||
    (expectsPeople ? classes.length === 0 : record.problem !== undefined);
  const { machine, deleted } = marksOf(record, rules, KIND_FIELDS);
  if (!isPerson || machine) return 'other';
  return deleted && !record.problem ? 'deleted' : 'account';
}

/** Active Directory names a manager by a DN that holds no account name, so the file is read again. */
async function namesOf(dns: ReadonlySet<string>, source: Source): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  if (dns.size === 0) return names;
  for await (const record of source.records()) {
    const [dn, name] = [plainDn(textOf(record, 'dn') ?? ''), accountNameOf(record)];
    if (name && dns.has(dn)) names.set(detached(dn), detached(name));
  }
  return names;
}

/** Copies a string, because a slice keeps the whole chunk that it was cut from in memory. */
function detached(text: string): string {
  return Buffer.from(text).toString();
}
