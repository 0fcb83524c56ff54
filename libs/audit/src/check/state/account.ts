import type { Instant, Role } from '@passledger/domain';
import { LEEWAY, refOf, timeOf, type AuditEvent, type EventRef } from '../audit-event';
import { trackAnnouncements, type AnnouncementState } from './announcements';
import { trackCustody, type CustodyState } from './custody';
import { trackFactors, type FactorState } from './factors';
import { trackGuesses, type GuessState } from './guesses';
import { trackLifts, type LiftState } from './lifts';
import { trackPassword, type PasswordState } from './password';

export interface MailedLink {
  readonly id: string;
  readonly at: number;
  readonly expiresAt: Instant;
}

/** An account as its earlier events left it. Optional fields keep the scratch database small. */
export interface AccountState
  extends PasswordState, AnnouncementState, CustodyState, FactorState, GuessState, LiftState {
  /** These two are kept for every kind of stream except mail. */
  lastAt?: number;
  closedAt?: number;
  /** The last backup, restore or rotation of the log's keys in the stream. */
  operation?: string;

  supervisor?: string | null;
  contactId?: string;
  roles?: readonly Role[];
  /** Roles removed so recently that a command already under way may still hold them. */
  formerRoles?: readonly { readonly role: Role; readonly until: number }[];
  /** When a change of roles ended the account's sessions. The next staff sign-in clears it. */
  signedOutAt?: number;
  dates?: { startsAt: Instant | null; endsAt: Instant | null; since: EventRef };
  /** The policy version whose text was acknowledged. */
  acknowledged?: number;
  link?: MailedLink & { readonly wrongAnswers: number };
  /** When the last links were asked for. */
  linksAt?: readonly number[];
  declinedAt?: number;
  addressLink?: MailedLink;
  /** Null once a suspension has been lifted. */
  suspendedAt?: number | null;
  suspendedFrom?: readonly string[];
  /** The grant of each system, or the latest notice of its requirements. */
  systems?: { readonly name: string; readonly since: EventRef }[];
}

/** The most recovery links that any policy allows in a day. */
const MAX_LINKS = 24;

export function isPrivileged({ roles = [] }: AccountState): boolean {
  return roles.length > 0;
}

/** When the account ended: at its end date, or when that date was set if this is later. */
export function endedAt({ dates }: AccountState): number {
  return dates ? Math.max(timeOf(dates.endsAt), timeOf(dates.since.occurredAt)) : Infinity;
}

/** When the account was erased, wholly suspended or ended. It is Infinity for an open account. */
export function shutAt(state: AccountState): number {
  return Math.min(state.closedAt ?? Infinity, state.suspendedAt ?? Infinity, endedAt(state));
}

export type Operation = AuditEvent<'BackupTaken' | 'BackupRestored' | 'LogKeysRotated'>;

/** Identifies a backup, restore or key rotation, so that a repeated event can be recognised. */
export function operationOf({ type, data }: Operation): string {
  return 'publicKey' in data ? data.publicKey : `${type} ${data.takenAt} ${data.digest}`;
}

function formerRolesAt(state: AccountState, at: number): AccountState['formerRoles'] {
  const ending = (state.roles ?? []).map((role) => ({ role, until: at + LEEWAY }));
  return [...(state.formerRoles ?? []).filter(({ until }) => at <= until), ...ending];
}

export function evolveAccount(state: AccountState, event: AuditEvent): AccountState {
  const { type, at } = event;
  if (['AccountErased', 'GroupClosed', 'ClientRevoked', 'WebhookRemoved'].includes(type))
    return { lastAt: at, closedAt: at, formerRoles: formerRolesAt(state, at) };
  return {
    ...state,
    lastAt: at,
    ...trackStanding(state, event),
    ...trackLinks(state, event),
    ...trackPassword(state, event),
    ...trackAnnouncements(state, event),
    ...trackCustody(state, event),
    ...trackFactors(state, event),
    ...trackGuesses(state, event),
    ...trackLifts(state, event),
  };
}

function trackStanding(state: AccountState, event: AuditEvent): AccountState | undefined {
  const { suspendedFrom = [] } = state;
  const otherSystems = (name: string): NonNullable<AccountState['systems']> =>
    (state.systems ?? []).filter((system) => system.name !== name);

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
      const formerRoles = formerRolesAt(state, event.at);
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
        : { suspendedAt: state.suspendedAt ?? event.at };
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

function trackLinks(state: AccountState, event: AuditEvent): AccountState | undefined {
  const { link, linksAt = [] } = state;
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
