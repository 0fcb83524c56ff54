import type { Instant, Role } from '@passledger/domain';
import { LEEWAY, refOf, type EventRef, type Seen } from './seen';

export interface Issued {
  readonly kind: 'initial' | 'temporary';
  readonly at: number;
  readonly expiresAt: Instant;
  readonly policyVersion: number;
  readonly copyId: string;
  readonly copy: 'waiting' | 'collected' | 'discarded';
  readonly uses: number;
}

export interface Chosen {
  /** The shortest life that one of its systems allowed. */
  readonly capDays?: number;
  /** Null for an imported password of unknown age. */
  readonly at: number | null;
  readonly expiresAt: Instant | null;
  readonly policyVersion: number;
  demanded?: true;
}

/** What an account's earlier events have shown. Absent fields keep the scratch file small. */
export interface AccountPast {
  supervisor?: string | null;
  roles?: readonly Role[];
  /** Roles that were replaced so lately that a command under way may still hold them. */
  formerRoles?: readonly { readonly role: Role; readonly until: number }[];
  /** At most one of `issued`, `chosen` and `revoked` holds. */
  issued?: Issued;
  chosen?: Chosen;
  /** False once a revoked password has been replaced. */
  revoked?: boolean;
  everChosen?: true;
  /** The policy version whose text was acknowledged. */
  acknowledged?: number;
  questions?: number;
  link?: { readonly id: string; readonly at: number; readonly expiresAt: Instant };
  /** Who has changed the addresses. */
  redirectors?: string[];
  /** False once a suspension has been lifted. */
  suspended?: boolean;
  /** The grant of each system, or the latest notice of its requirements. */
  systems?: { readonly name: string; readonly since: EventRef }[];
  /** Group streams have these two as well. */
  failures?: number;
  lockedUntil?: Instant;
}

export function whoIs({ actor }: Seen): string {
  return `${actor.kind} ${actor.id ?? actor.name}`;
}

function formerRolesAt(past: AccountPast, at: number): AccountPast['formerRoles'] {
  const ending = (past.roles ?? []).map((role) => ({ role, until: at + LEEWAY }));
  return [...(past.formerRoles ?? []).filter(({ until }) => at <= until), ...ending];
}

/** Undefined for an event that adds nothing to what the statements ask about. */
export function noteEvent(past: AccountPast, event: Seen): AccountPast | undefined {
  const replaced = {
    ...past,
    issued: undefined,
    chosen: undefined,
    revoked: past.revoked && false,
    link: undefined,
    failures: undefined,
    lockedUntil: undefined,
  };
  const otherSystems = (name: string): NonNullable<AccountPast['systems']> =>
    (past.systems ?? []).filter((system) => system.name !== name);

  switch (event.type) {
    case 'AccountRegistered':
    case 'SupervisorChanged':
      return { ...past, supervisor: event.data.supervisor };
    case 'StaffRolesAssigned':
      return { ...past, roles: event.data.roles, formerRoles: formerRolesAt(past, event.at) };
    case 'ContactChanged': {
      const redirectors = [...new Set(past.redirectors).add(whoIs(event))];
      return { ...past, link: undefined, redirectors };
    }
    case 'AccountErased':
      return { formerRoles: formerRolesAt(past, event.at) };

    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      const { expiresAt, policyVersion, copyId } = event.data;
      const kind = event.type === 'InitialPasswordIssued' ? 'initial' : 'temporary';
      const issued: Issued = {
        kind,
        at: event.at,
        expiresAt,
        policyVersion,
        copyId,
        copy: 'waiting',
        uses: 0,
      };
      return kind === 'initial'
        ? { ...replaced, issued, acknowledged: undefined, questions: undefined }
        : { ...replaced, issued };
    }
    case 'IssuedPasswordCollected':
    case 'IssuedCopyDiscarded': {
      const copy = event.type === 'IssuedCopyDiscarded' ? 'discarded' : 'collected';
      return past.issued && { ...past, issued: { ...past.issued, copy } };
    }
    case 'IssuedPasswordUsed':
      return past.issued && { ...past, issued: { ...past.issued, uses: past.issued.uses + 1 } };
    case 'PasswordChanged':
    case 'PasswordImported': {
      const { expiresAt, policyVersion } = event.data;
      const setAt = event.type === 'PasswordImported' ? event.data.setAt : event.occurredAt;
      const at = setAt === null ? null : Date.parse(setAt);
      const capDays =
        (event.type === 'PasswordChanged' && event.data.systemMaxAgeDays) || undefined;
      return { ...replaced, chosen: { at, expiresAt, policyVersion, capDays }, everChosen: true };
    }
    case 'CompromiseReported':
    case 'PasswordChangeDemanded':
      if (event.type === 'CompromiseReported' && event.data.revoked) {
        return { ...past, issued: undefined, chosen: undefined, link: undefined, revoked: true };
      }
      return past.chosen && { ...past, chosen: { ...past.chosen, demanded: true } };

    case 'PoliciesAcknowledged':
      return { ...past, acknowledged: event.data.textVersion };
    case 'SecurityQuestionsSet':
      return { ...past, questions: event.data.count };
    case 'RecoveryRequested':
      return {
        ...past,
        link: { id: event.data.linkId, at: event.at, expiresAt: event.data.expiresAt },
      };

    case 'AccessSuspended':
      return event.data.systems ? undefined : { ...past, suspended: true };
    case 'AccessReinstated':
      return event.data.systems ? undefined : { ...past, suspended: false };
    case 'SystemAccessGranted':
    case 'RequirementsNoticeDue': {
      const name = event.data.system;
      return { ...past, systems: [...otherSystems(name), { name, since: refOf(event) }] };
    }
    case 'SystemAccessWithdrawn':
      return { ...past, systems: otherSystems(event.data.system) };

    case 'AttemptFailed':
      return { ...past, failures: (past.failures ?? 0) + 1 };
    case 'LockImposed':
      return { ...past, failures: undefined, lockedUntil: event.data.until };
    case 'FailuresCleared':
    case 'GroupPasswordGenerated':
      return { ...past, failures: undefined, lockedUntil: undefined };
    default:
      return undefined;
  }
}
