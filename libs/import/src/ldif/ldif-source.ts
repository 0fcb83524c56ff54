import {
  addCell,
  type ColumnChoices,
  type Field,
  isSingle,
  keyOf,
  type SourceRecord,
} from '../fields/fields';
import { type Meaning, vocabulary } from '../fields/spellings';
import { ImportFileError } from '../import-file-error';
import type { Source, SurveyOptions } from '../survey';
import type { LineSource } from '../text/lines';
import { refusingIncomplete } from './completeness';
import { type LdifEntry, readEntries, valuesOf } from './entries';
import { LockRules, RULE_ATTRIBUTES } from './lock-rules';

const meaningOf = vocabulary({
  accountName: ['samaccountname', 'uid'],
  email: ['mail'],
  givenName: ['givenname'],
  familyName: ['sn'],
  manager: ['manager'],
  publicFacts: ['employeenumber|telephonenumber|mobile'],
  locale: ['preferredlanguage'],
  passwordHash: ['userpassword'],
  passwordHistory: ['(?:pwd|password)history'],
});

/**
 * If a dump has one of these, it would also show locks, which most servers give only on request.
 */
const SHOWS_LOCKS =
  /^(?:entry(?:UUID|CSN)|nsUniqueId|(?:create|modify)Timestamp|pwd(?:Changed|AccountLocked)Time|userAccountControl|nsAccountLock|loginDisabled|ds-pwp-.*)$/i;

const NO_OPERATIONAL_ATTRIBUTES =
  'This dump has no operational attributes, so it can hold no locks or password dates that the server keeps. ' +
  'Make one that does with slapcat, or with ldapsearch asking for "*" "+".';

const MAX_NAMES = 10_000;

/** LDIF begins, after any comments, with a version, a distinguished name or a search's result. */
export async function isLdif(source: LineSource): Promise<boolean> {
  for await (const lines of source()) {
    const first = lines.find((text) => /^[^#\s]/.test(text));
    if (first) return /^(?:dn:|version: *1 *$|search: \d|ref: ldap)/i.test(first);
  }
  return false;
}

export function ldifSource(lines: LineSource, { choices }: SurveyOptions): Source {
  const known = new Map<string, Meaning[] | undefined>();
  const meanings = (name: string): Meaning[] | undefined => {
    if (known.has(name)) return known.get(name);
    if (known.size === MAX_NAMES)
      throw new ImportFileError('The file has too many different attributes.');
    return known.set(name, meaningsOf(name, choices)).get(name);
  };
  const wanted = (name: string): boolean =>
    Boolean(meanings(name)?.length) || RULE_ATTRIBUTES.test(name);
  const locks = new LockRules();
  return {
    expectsPeople: false,
    async *records(surveying) {
      const source = surveying ? refusingIncomplete(lines) : lines;
      for await (const entry of readEntries(source, wanted)) {
        if (isOfTheSearch(entry)) continue;
        if (surveying) locks.see(entry);
        yield recordOf(entry, meanings);
      }
    },
    conclude(filled, unknownNames) {
      const names = [...known.keys()];
      const showsSuspensions = names.some((name) => SHOWS_LOCKS.test(name));
      const keys = names.map(keyOf);
      const absent = [...choices].filter(([key, fields]) => fields[0] && !keys.includes(key));
      return {
        ...locks.conclude(keys.includes('nsrole')),
        fields: filled,
        showsSuspensions,
        ignored: unknownNames,
        warnings: [
          ...(showsSuspensions ? [] : [NO_OPERATIONAL_ATTRIBUTES]),
          ...absent.map(([key]) => `--column names ${key}, which no entry has.`),
        ],
      };
    },
  };
}

function meaningsOf(name: string, choices: ColumnChoices): Meaning[] | undefined {
  const chosen = choices.get(keyOf(name));
  if (chosen) return chosen.map((field) => ({ field, rank: -1 }));
  const meaning = meaningOf(keyOf(name));
  return meaning && [meaning];
}

/** The result or a referral, which ldapsearch writes as a record without a DN. */
function isOfTheSearch({ attributes }: LdifEntry): boolean {
  return !attributes.has('dn') && (attributes.has('search') || attributes.has('ref'));
}

function recordOf(
  entry: LdifEntry,
  meanings: (name: string) => Meaning[] | undefined,
): SourceRecord {
  const record: SourceRecord = { line: entry.line, cells: new Map(), unknownCells: [] };
  const ranks = new Map<Field, number>();
  for (const [name, values] of entry.attributes) {
    const cells = values.filter(Boolean).map((text) => ({ name, text }));
    const meant = meanings(name);
    if (!meant?.length && name.toLowerCase() !== 'changetype') record.unknownCells.push(...cells);
    for (const { field, rank } of cells.length > 0 ? (meant ?? []) : []) {
      const best = ranks.get(field) ?? rank;
      if (isSingle(field) && rank > best) continue;
      if (isSingle(field) && rank < best) record.cells.delete(field);
      ranks.set(field, rank);
      for (const cell of cells) addCell(record, field, cell);
    }
  }
  record.problem = faultOf(entry, record);
  return record;
}

function faultOf(entry: LdifEntry, { cells }: SourceRecord): string | undefined {
  if (valuesOf(entry, 'changetype').some((type) => type.toLowerCase() !== 'add')) {
    return 'This is a change record, not an entry.';
  }
  const lacksDn = cells.size > 0 && valuesOf(entry, 'dn').length === 0;
  return entry.problem ?? (lacksDn ? 'The entry has no dn line.' : undefined);
}
