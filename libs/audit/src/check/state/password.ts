import type { Instant } from '@passledger/domain';
import { isByOwner, refOf, type AuditEvent, type EventRef } from '../audit-event';

export interface IssuedPassword {
  readonly kind: 'initial' | 'temporary';
  readonly at: number;
  readonly event: EventRef;
  readonly expiresAt: Instant;
  readonly policyVersion: number;
  readonly copyId: string;
  readonly copy: 'waiting' | 'collected' | 'discarded';
  readonly uses: number;
}

/** The recorded lifetime of a chosen or group password. */
export interface PasswordLife {
  /** Null for an imported password of unknown age. */
  readonly at: number | null;
  readonly expiresAt: Instant | null;
  readonly policyVersion: number;
  /** The shortest life that one of its systems allowed. */
  readonly capDays?: number;
  /** Set only for an imported password that falls short of the standard. */
  readonly graceEndsAt?: Instant;
}

export interface ChosenPassword extends PasswordLife {
  readonly hashId: string;
  readonly imported?: true;
  readonly demanded?: true;
  readonly reportedByOwner?: true;
  readonly reminded?: { readonly days: number; readonly expiresAt: Instant };
  /** The last event that affected which reminders are due. */
  readonly since: EventRef;
}

export interface PasswordState {
  /** At most one of `issued`, `chosen` and `revoked` holds. */
  issued?: IssuedPassword;
  chosen?: ChosenPassword;
  /** False once a revoked password has been replaced. */
  revoked?: boolean;
  /** Since when a chosen password has been gone, or has had to be changed. */
  unusableAt?: number;
  /** For each remembered password, newest first, whether its owner reported it as compromised. */
  history?: readonly boolean[];
}

/** Events that affect reminders, besides those that replace the password or demand its change. */
export const BEAR_ON_REMINDERS: ReadonlySet<AuditEvent['type']> = new Set([
  'AccountDatesSet',
  'AccessSuspended',
  'AccessReinstated',
  'SystemAccessGranted',
  'SystemAccessWithdrawn',
  'ImportedPasswordFellShort',
  'ExpiryReminderDue',
]);

/** The history after a change of password, before it is cut to the policy's size. */
export function historyAfterChange({ history = [], chosen }: PasswordState): boolean[] {
  return chosen?.reportedByOwner ? [false, true, ...history.slice(1)] : [false, ...history];
}

export function trackPassword(state: PasswordState, event: AuditEvent): PasswordState | undefined {
  const { issued, chosen, revoked, history = [] } = state;
  const unusableAt = state.unusableAt ?? (chosen && event.at);
  const gone = { issued: undefined, chosen: undefined, revoked: revoked && false, unusableAt };
  const present = (changes: Partial<ChosenPassword>): PasswordState | undefined => {
    if (!chosen) return undefined;
    const since = BEAR_ON_REMINDERS.has(event.type) ? refOf(event) : chosen.since;
    return { chosen: { ...chosen, ...changes, since } };
  };

  switch (event.type) {
    case 'InitialPasswordIssued':
    case 'AssistedResetPerformed': {
      const { expiresAt, policyVersion, copyId } = event.data;
      const kind = event.type === 'InitialPasswordIssued' ? 'initial' : 'temporary';
      const terms = { at: event.at, event: refOf(event), expiresAt, policyVersion };
      return { ...gone, issued: { kind, ...terms, copyId, copy: 'waiting', uses: 0 } };
    }
    case 'IssuedPasswordCollected':
      return issued && { issued: { ...issued, copy: 'collected' } };
    case 'IssuedCopyDiscarded':
      return issued && { issued: { ...issued, copy: 'discarded' } };
    case 'IssuedPasswordUsed':
      return issued && { issued: { ...issued, uses: issued.uses + 1 } };
    case 'IssuedPasswordDiscarded':
      return issued?.kind === 'temporary' ? { ...gone, revoked: true } : gone;

    case 'PasswordChanged': {
      const { hashId, expiresAt, policyVersion, systemMaxAgeDays, afterOwnReport } = event.data;
      const life = {
        at: event.at,
        expiresAt,
        policyVersion,
        capDays: systemMaxAgeDays ?? undefined,
      };
      const kept = afterOwnReport ? historyAfterChange(state) : [false, ...history];
      return {
        ...gone,
        unusableAt: undefined,
        chosen: { ...life, hashId, since: refOf(event) },
        history: kept.slice(0, event.data.historySize),
      };
    }
    case 'PasswordImported': {
      const { hashId, earlierHashIds, setAt, expiresAt, policyVersion } = event.data;
      const life = { at: setAt === null ? null : Date.parse(setAt), expiresAt, policyVersion };
      return {
        ...gone,
        unusableAt: undefined,
        chosen: { ...life, hashId, imported: true, since: refOf(event) },
        history: [hashId, ...earlierHashIds].map(() => false),
      };
    }
    case 'PasswordRehashed':
      return present({ hashId: event.data.hashId });
    case 'ImportedPasswordFellShort':
      return present({ graceEndsAt: event.data.graceEndsAt });
    case 'ExpiryReminderDue':
      return present({ reminded: { days: event.data.days, expiresAt: event.data.expiresAt } });
    case 'PasswordChangeDemanded':
      return { ...present({ demanded: true }), unusableAt };
    case 'CompromiseReported': {
      if (event.data.revoked) return { ...gone, revoked: true };
      const reportedByOwner = isByOwner(event) || chosen?.reportedByOwner;
      return { ...present({ demanded: true, reportedByOwner }), unusableAt };
    }
    default:
      return BEAR_ON_REMINDERS.has(event.type) ? present({}) : undefined;
  }
}
