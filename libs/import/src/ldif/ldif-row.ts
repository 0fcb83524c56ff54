import { DAY_MS, parseGeneralizedTime } from '../instant';
import { type Row, RowProblem } from '../row';
import { type Fields, localeOf, toRow } from '../to-row';
import type { LdifEntry } from './entries';

export const ATTRIBUTES = [
  ...['dn', 'changetype', 'objectClass', 'uid', 'mail', 'givenName', 'sn', 'manager'],
  ...['preferredLanguage', 'employeeNumber', 'telephoneNumber', 'mobile'],
  ...['userPassword', 'pwdChangedTime', 'pwdHistory', 'pwdReset', 'shadowLastChange'],
  ...['pwdAccountLockedTime', 'pwdLockoutDuration', 'pwdEndTime', 'shadowExpire', 'nsAccountLock'],
] as const;

type Attribute = (typeof ATTRIBUTES)[number];

export interface LockRules {
  /** How long a lock after failed sign-ins lasts. */
  lockoutMs: number;
  now: number;
}

const PERSON_CLASS = /^(?:inetOrgPerson|organizationalPerson|posixAccount)$/i;
const LOCKED_BY_ADMINISTRATOR = /^000001010000(?:00)?Z$/;

export function valuesOf(entry: LdifEntry, attribute: Attribute): string[] {
  return entry.attributes.get(attribute.toLowerCase()) ?? [];
}

/** A damaged entry counts, since what it was cannot be told. */
export function isAccount(entry: LdifEntry): boolean {
  return (
    entry.problem !== undefined ||
    valuesOf(entry, 'uid').length > 0 ||
    valuesOf(entry, 'objectClass').some((name) => PERSON_CLASS.test(name))
  );
}

export function ldifRow(entry: LdifEntry, rules: LockRules): Row {
  const all = (attribute: Attribute): string[] => valuesOf(entry, attribute);
  const first = (attribute: Attribute): string | undefined => all(attribute)[0];
  // Of several names, the one in the DN is the one that the account is known by.
  const inDn = uidOf(first('dn'))?.toLowerCase();
  const accountName = all('uid').find((uid) => uid.toLowerCase() === inDn) ?? first('uid');

  return toRow(entry.line, accountName, (): Fields => {
    checkEntry(entry);
    return {
      email: first('mail'),
      givenName: first('givenName')?.normalize('NFC'),
      familyName: first('sn')?.normalize('NFC'),
      supervisor: uidOf(first('manager')),
      publicFacts: [...all('employeeNumber'), ...all('telephoneNumber'), ...all('mobile')],
      locale: localeOf(first('preferredLanguage')),
      passwordHash: first('userPassword'),
      passwordChangedAt: (
        timeOf(entry, 'pwdChangedTime') ?? dayOf(entry, 'shadowLastChange')
      )?.toISOString(),
      previousPasswordHashes: newestFirst(all('pwdHistory')),
      suspended: isLocked(entry, rules),
      changeRequired: isTrue(first('pwdReset')) || first('shadowLastChange') === '0',
    };
  });
}

function checkEntry(entry: LdifEntry): void {
  if (valuesOf(entry, 'changetype').some((type) => type.toLowerCase() !== 'add')) {
    throw new RowProblem('This is a change record, not an entry.');
  }
  if (entry.problem) throw new RowProblem(entry.problem);
  if (valuesOf(entry, 'dn').length === 0) throw new RowProblem('The entry has no dn line.');
  if (valuesOf(entry, 'userPassword').length > 1) {
    throw new RowProblem('The entry has more than one userPassword. Keep one.');
  }
}

/** OpenLDAP leaves the time of a lock in place after the lock has run out. */
function isLocked(entry: LdifEntry, { lockoutMs, now }: LockRules): boolean {
  if (isTrue(valuesOf(entry, 'nsAccountLock')[0])) return true;
  if (LOCKED_BY_ADMINISTRATOR.test(valuesOf(entry, 'pwdAccountLockedTime')[0] ?? '')) return true;
  const lockedAt = timeOf(entry, 'pwdAccountLockedTime');
  if (lockedAt && now < lockedAt.getTime() + lockoutMs) return true;
  const ends = [timeOf(entry, 'pwdEndTime'), dayOf(entry, 'shadowExpire')];
  return ends.some((end) => end !== undefined && end.getTime() <= now);
}

/** Each value is `time#syntax#length#hash`. Changes within a second stand in the order made. */
function newestFirst(history: string[]): string[] {
  return history
    .map((value) => value.split('#'))
    .map(([time = '', , , ...hash]) => ({
      at: parseGeneralizedTime(time)?.getTime() ?? 0,
      // An editor may have left spaces where the line was folded.
      hash: hash.join('#').replaceAll(' ', ''),
    }))
    .sort((a, b) => a.at - b.at)
    .map(({ hash }) => hash)
    .reverse();
}

function timeOf(entry: LdifEntry, attribute: Attribute): Date | undefined {
  const [text] = valuesOf(entry, attribute);
  if (text === undefined) return undefined;
  const time = parseGeneralizedTime(text);
  if (!time) throw new RowProblem(`${attribute} is not a time such as 20261123093000Z.`);
  return time;
}

/** Shadow attributes count days since 1970. 0 and -1 name no day. */
function dayOf(entry: LdifEntry, attribute: Attribute): Date | undefined {
  const [text = '0'] = valuesOf(entry, attribute);
  if (!/^-?\d{1,6}$/.test(text)) throw new RowProblem(`${attribute} is not a number of days.`);
  return Number(text) > 0 ? new Date(Number(text) * DAY_MS) : undefined;
}

function uidOf(dn = ''): string | undefined {
  return /^uid *= *([^,+\\]+)(?:[,+]|$)/i.exec(dn)?.[1]?.trim();
}

function isTrue(text = ''): boolean {
  return text.toUpperCase() === 'TRUE';
}
