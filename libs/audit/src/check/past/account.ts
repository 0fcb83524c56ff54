import type { Instant, Role } from '@passledger/domain';
import { LEEWAY, refOf, timeOf, type EventRef, type Seen } from '../seen';
import { noteCustody, type CustodyPast } from './custody';
import { noteFactors, type FactorsPast } from './factors';
import { noteGuesses, type GuessesPast } from './guesses';
import { noteLifts, type LiftsPast } from './lifts';
import { notePassword, type PasswordPast } from './password';

export interface Link {
  readonly id: string;
  readonly at: number;
  readonly expiresAt: Instant;
}

/** What an account's earlier events have shown. Absent fields keep the scratch file small. */
export interface AccountPast
  extends PasswordPast, CustodyPast, FactorsPast, GuessesPast, LiftsPast {
  /** Every stream but a letter's has these two. */
  lastAt?: number;
  closedAt?: number;
  /** The last backup, restore or rotation of the log's keys in the stream. */
  operation?: string;

  supervisor?: string | null;
  contactId?: string;
  roles?: readonly Role[];
  /** Roles that were replaced so lately that a command under way may still hold them. */
  formerRoles?: readonly { readonly role: Role; readonly until: number }[];
  /** The last assignment of roles, which ended its sessions, until a staff sign-in follows. */
  signedOutAt?: number;
  dates?: { startsAt: Instant | null; endsAt: Instant | null; since: EventRef };
  /** The policy version whose text was acknowledged. */
  acknowledged?: number;
  link?: Link & { readonly wrongAnswers: number };
  /** When the last links were asked for. */
  linksAt?: readonly number[];
  declinedAt?: number;
  addressLink?: Link;
  /** Null once a suspension has been lifted. */
  suspendedAt?: number | null;
  suspendedFrom?: readonly string[];
  /** The grant of each system, or the latest notice of its requirements. */
  systems?: { readonly name: string; readonly since: EventRef }[];
}

/** As many as any policy allows in a day. */
const MAX_LINKS = 24;

export function isPrivileged({ roles = [] }: AccountPast): boolean {
  return roles.length > 0;
}

/** Since when its end date has been known and reached. */
export function endedAt({ dates }: AccountPast): number {
  return dates ? Math.max(timeOf(dates.endsAt), timeOf(dates.since.occurredAt)) : Infinity;
}

/** Since when it has been erased, wholly suspended or ended. Infinity if no such time is known. */
export function shutAt(past: AccountPast): number {
  return Math.min(past.closedAt ?? Infinity, past.suspendedAt ?? Infinity, endedAt(past));
}

export type Operation = Seen<'BackupTaken' | 'BackupRestored' | 'LogKeysRotated'>;

/** What tells one operation from the next. */
export function operationOf({ type, data }: Operation): string {
  return 'publicKey' in data ? data.publicKey : `${type} ${data.takenAt} ${data.digest}`;
}

function formerRolesAt(past: AccountPast, at: number): AccountPast['formerRoles'] {
  const ending = (past.roles ?? []).map((role) => ({ role, until: at + LEEWAY }));
  return [...(past.formerRoles ?? []).filter(({ until }) => at <= until), ...ending];
}

export function noteEvent(past: AccountPast, event: Seen): AccountPast {
  const { type, at } = event;
  if (type === 'AccountErased' || type === 'GroupClosed' || type === 'ClientRevoked')
    return { lastAt: at, closedAt: at, formerRoles: formerRolesAt(past, at) };
  return {
    ...past,
    lastAt: at,
    ...noteStanding(past, event),
    ...noteLinks(past, event),
    ...notePassword(past, event),
    ...noteCustody(past, event),
    ...noteFactors(past, event),
    ...noteGuesses(past, event),
    ...noteLifts(past, event),
  };
}

function noteStanding(past: AccountPast, event: Seen): AccountPast | undefined {
  const { suspendedFrom = [] } = past;
  const otherSystems = (name: string): NonNullable<AccountPast['systems']> =>
    (past.systems ?? []).filter((system) => system.name !== name);

  switch (event.type) {
    case 'AccountRegistered':
      return { supervisor: event.data.supervisor, contactId: event.data.contactId };
    case 'SupervisorChanged':
      return { supervisor: event.data.supervisor };
    case 'ContactChanged':
    case 'RecoveryAddressWithdrawn':
      return { contactId: event.data.contactId };
    case 'AccountDatesSet': {
      const { startsAt, endsAt } = event.data;
      return { dates: { startsAt, endsAt, since: refOf(event) } };
    }
    case 'StaffRolesAssigned': {
      const formerRoles = formerRolesAt(past, event.at);
      return { roles: [...event.data.roles], formerRoles, signedOutAt: event.at };
    }
    case 'StaffSignedIn':
      return { signedOutAt: undefined };
    case 'InitialPasswordIssued':
      return { acknowledged: undefined };
    case 'PoliciesAcknowledged':
      return { acknowledged: event.data.textVersion };

    case 'AccessSuspended':
      return event.data.systems
        ? { suspendedFrom: [...new Set([...suspendedFrom, ...event.data.systems])] }
        : { suspendedAt: past.suspendedAt ?? event.at };
    case 'AccessReinstated': {
      const { systems, byImport } = event.data;
      if (systems) return { suspendedFrom: suspendedFrom.filter((it) => !systems.includes(it)) };
      return { suspendedAt: null, suspendedFrom: byImport && suspendedFrom };
    }
    case 'SystemAccessGranted':
    case 'RequirementsNoticeDue': {
      const name = event.data.system;
      return { systems: [...otherSystems(name), { name, since: refOf(event) }] };
    }
    case 'BackupTaken':
    case 'BackupRestored':
    case 'LogKeysRotated':
      return { operation: operationOf(event) };
    case 'SystemAccessWithdrawn':
      return { systems: otherSystems(event.data.system) };
    default:
      return undefined;
  }
}

function noteLinks({ link, linksAt = [] }: AccountPast, event: Seen): AccountPast | undefined {
  const ended = { link: undefined, addressLink: undefined };
  const { at } = event;
  switch (event.type) {
    case 'RecoveryRequested': {
      const { linkId: id, expiresAt } = event.data;
      return {
        link: { id, at, expiresAt, wrongAnswers: 0 },
        linksAt: [...linksAt, at].slice(-MAX_LINKS),
      };
    }
    case 'RecoveryDeclined':
      return { declinedAt: at };
    case 'AttemptFailed':
      return link && link.id === event.data.linkId
        ? { link: { ...link, wrongAnswers: link.wrongAnswers + 1 } }
        : undefined;
    case 'RecoveryLinkEnded':
      return { link: undefined };
    case 'RecoveryAddressProposed':
      return { addressLink: { id: event.data.linkId, at, expiresAt: event.data.expiresAt } };
    case 'AccessSuspended':
      return event.data.systems ? undefined : ended;
    case 'ContactChanged':
    case 'RecoveryAddressWithdrawn':
    case 'StaffRolesAssigned':
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed':
    case 'PasswordChanged':
    case 'CompromiseReported':
      return ended;
    default:
      return undefined;
  }
}
