import { RowProblem } from '../row';
import type { DateOrder } from '../text/dates';
import { type Cell, type Field, type SourceRecord, textOf } from './fields';
import { daysOf, isNo, isYes, numberOf, plainNumber, statusOf, timeOf } from './values';

/** What a record's status fields say of an account and its password. Times are in milliseconds. */
export interface StatusMarks {
  suspended?: boolean;
  deleted?: boolean;
  /** The account of a computer or a trusted domain. */
  machine?: boolean;
  changeRequired?: boolean;
  startsAt?: number;
  endsAt?: number;
  passwordChangedAt?: number;
  passwordExpiresAt?: number;
}

/** What is needed to read a record's status, and is known only from the whole file. */
export interface MarkRules {
  now: number;
  order?: DateOrder;
  /** How long a lock after failed sign-ins lasts. */
  lockoutMs: number;
  /** The roles whose members 389 Directory Server locks, beside the two that it makes itself. */
  lockedRoles: ReadonlySet<string>;
}

type Reader = (cell: Cell, rules: MarkRules, record: SourceRecord) => StatusMarks;

const CONTROL = { disabled: 0x2, lockedOut: 0x10, machine: 0x3800, passwordExpired: 0x80_0000 };
const TICKETS = { noneAllowed: 0x40, changeRequired: 0x200 };

const LOCKED_BY_ADMINISTRATOR = /^000001010000(?:00)?Z$/;
const DISABLED_ROLE = /^cn *= *ns(?:Managed)?DisabledRole *,/i;

/** FreeIPA keeps preserved and staged users in containers of their own. */
const DELETED_PLACE = /,\s*cn=deleted (?:users|objects)\s*,|^nsuniqueid=[^,+]+,/i;
const STAGED_PLACE = /,\s*cn=staged users\s*,/i;

const control: Reader = (cell) => {
  const bits = numberOf(cell);
  return {
    suspended: (bits & (CONTROL.disabled | CONTROL.lockedOut)) !== 0,
    machine: (bits & CONTROL.machine) !== 0,
    passwordExpiresAt: bits & CONTROL.passwordExpired ? 0 : undefined,
  };
};

/** A column of yes and no may hold words such as `active` in their place. */
const closedBy =
  (answer: boolean): Reader =>
  (cell) => {
    const status = statusOf(cell.text);
    const suspended = status ? status !== 'open' : isYes(cell) === answer;
    return { suspended, deleted: status === 'deleted' };
  };

const unlessZero = (time: number | undefined): number | undefined =>
  time === 0 ? undefined : time;

/** A plain 0 means none, where a date in 1970 means long ago. */
const isZero = ({ text }: Cell): boolean => plainNumber(text) === '0';

/** The order matters: if two fields give the date of a password's change, the first is used. */
const READERS: Partial<Record<Field, Reader>> = {
  dn: ({ text }) => ({ deleted: DELETED_PLACE.test(text), suspended: STAGED_PLACE.test(text) }),
  objectClass: ({ text }) => ({ deleted: /^nsTombstone$/i.test(text) }),
  deleted: (cell) => ({ deleted: isYes(cell) }),
  deletedAt: (cell) => ({ deleted: !isNo(cell.text) && !cell.text.startsWith('0000-') }),
  // A word that is not known gets this far only if the operator has named the column.
  status: ({ text }) => ({
    suspended: statusOf(text) !== 'open',
    deleted: statusOf(text) === 'deleted',
  }),
  suspended: closedBy(true),
  active: closedBy(false),
  blocked: ({ text }) => ({ suspended: !isNo(text) }),
  roles: ({ text }, { lockedRoles }) => ({
    suspended: DISABLED_ROLE.test(text) || lockedRoles.has(plainDn(text)),
  }),
  userAccountControl: control,
  computedControl: control,
  sambaFlags: ({ text }) => ({ suspended: /[DL]/.test(text), machine: /[WSI]/.test(text) }),
  ticketFlags: (cell) => ({
    suspended: (numberOf(cell) & TICKETS.noneAllowed) !== 0,
    changeRequired: (numberOf(cell) & TICKETS.changeRequired) !== 0,
  }),

  // The time of a lock stays in place after the lock has run out.
  lockedAt: (cell, { now, order, lockoutMs }, record) => {
    if (LOCKED_BY_ADMINISTRATOR.test(cell.text)) return { suspended: true };
    if (record.cells.has('computedControl')) return {};
    const lockedAt = unlessZero(timeOf(cell, order));
    return { suspended: lockedAt !== undefined && now < lockedAt + lockoutMs };
  },
  // 389 Directory Server writes 1970 for a lock that only an administrator lifts. eDirectory sets
  // its intruder time after any failure, so that time alone is no lock.
  lockedUntil: (cell, { now, order }, record) => {
    if (/intruder/i.test(cell.name) || textOf(record, 'failures') === '0') return {};
    const until = timeOf(cell, order) ?? Infinity;
    return { suspended: until > now || (until === 0 && !isZero(cell)) };
  },
  intruderLock: (cell, { now, order }, record) => {
    const until = record.cells.get('lockedUntil')?.[0];
    return { suspended: isYes(cell) && (!until || (timeOf(until, order) ?? Infinity) > now) };
  },

  startsAt: (cell, { order }) => ({ startsAt: unlessZero(timeOf(cell, order)) }),
  endsAt: (cell, { order }) => (isZero(cell) ? {} : { endsAt: timeOf(cell, order) }),
  accountEndsUnlessZero: (cell, { order }) => ({ endsAt: unlessZero(timeOf(cell, order)) }),
  // PAM and sssd take day 0 for a day that is past.
  shadowExpire: (cell) => ({ endsAt: daysOf(cell) }),

  passwordChangedAt: (cell, { order }) => {
    const time = timeOf(cell, order);
    return time === 0 ? { changeRequired: true } : { passwordChangedAt: time };
  },
  shadowLastChange: (cell, { now }, { cells }) => {
    const changedAt = daysOf(cell);
    if (!changedAt) return { changeRequired: changedAt === 0 };
    const life = daysOf(cells.get('shadowMax')?.[0]);
    if (life === undefined) return { passwordChangedAt: changedAt };
    const dormantAt = changedAt + life + (daysOf(cells.get('shadowInactive')?.[0]) ?? Infinity);
    return {
      passwordChangedAt: changedAt,
      passwordExpiresAt: changedAt + life,
      suspended: dormantAt <= now,
    };
  },
  passwordExpiresAt: (cell, { order }) =>
    isZero(cell) ? {} : { passwordExpiresAt: timeOf(cell, order) },
  passwordEndsUnlessZero: (cell, { order }) => ({
    passwordExpiresAt: unlessZero(timeOf(cell, order)),
  }),
  passwordExpired: (cell) => ({ passwordExpiresAt: isYes(cell) ? 0 : undefined }),
  changeRequired: (cell) => ({ changeRequired: isYes(cell) }),
};

const MARK_FIELDS = Object.keys(READERS) as Field[];

/** The fields that tell whether a record is an account at all. They do not use `MarkRules`. */
export const KIND_FIELDS: Field[] = [
  ...(['dn', 'objectClass', 'deleted', 'deletedAt', 'status', 'suspended', 'active'] as const),
  ...(['userAccountControl', 'sambaFlags'] as const),
];

/** Where fields disagree, the stricter wins. An unreadable field does not hide the others. */
export function marksOf(
  record: SourceRecord,
  rules: MarkRules,
  fields = MARK_FIELDS,
): StatusMarks & { problem?: string } {
  const all: StatusMarks & { problem?: string } = {};
  for (const field of fields) {
    for (const cell of record.cells.get(field) ?? []) {
      try {
        merge(all, READERS[field]?.(cell, rules, record) ?? {});
      } catch (error) {
        if (!(error instanceof RowProblem)) throw error;
        all.problem ??= error.message;
      }
    }
  }
  return all;
}

function merge(all: StatusMarks, one: StatusMarks): void {
  for (const flag of ['suspended', 'deleted', 'machine', 'changeRequired'] as const) {
    if (one[flag]) all[flag] = true;
  }
  for (const end of ['endsAt', 'passwordExpiresAt'] as const) {
    if (one[end] !== undefined) all[end] = Math.min(one[end], all[end] ?? Infinity);
  }
  if (one.startsAt !== undefined) all.startsAt = Math.max(one.startsAt, all.startsAt ?? 0);
  all.passwordChangedAt ??= one.passwordChangedAt;
}

/** Normalises the case and spacing of a distinguished name, so that two can be compared. */
export function plainDn(dn: string): string {
  // Matching other spaces too keeps the search linear on a long run of them.
  return dn.toLowerCase().replace(/ *([,=+]) *| +/g, (spaces, sign?: string) => sign ?? spaces);
}
