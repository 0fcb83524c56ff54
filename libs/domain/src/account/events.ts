import type { Fact, Instant, Role, VaultId } from '../envelope';
import type { GuessEvent, Secret } from '../guessing';

type Nothing = Record<string, never>;

/** Clause 15, as recorded. */
export type Proof =
  | { readonly type: 'photo-id'; readonly noteId: VaultId }
  | { readonly type: 'supervisor'; readonly supervisor: string }
  | { readonly type: 'challenge' };

/** The operator behind a backend: an account name, or other text kept in the vault. */
export type OnBehalfOf = { readonly accountName: string } | { readonly noteId: VaultId };

/** `expired` and `recovered` are resets (clause 16). Only `voluntary` and `recovered` can be early. */
export type ChangeReason = 'voluntary' | 'issued' | 'demanded' | 'expired' | 'recovered';

/** A generated password: its hash, and the one sealed copy that its link opens. */
interface Issue {
  hashId: VaultId;
  copyId: VaultId;
  expiresAt: Instant;
  policyVersion: number;
}

export interface Unlocking {
  /** The secrets whose locks and counts stay, because ending them would give the actor more guesses. */
  keeps?: readonly Secret[];
}

/** Null is no limit. The account is usable from the one until the other. */
export interface Dates {
  readonly startsAt: Instant | null;
  readonly endsAt: Instant | null;
}

export interface KeyMade {
  readonly client: string;
  readonly name: string;
}

interface ContactChange {
  contactId: VaultId;
  formerContactId: VaultId;
}

/** An address either gets the account's links, or is its other one, or is no longer its own. */
export type Destination = 'link' | 'other' | 'gone';

/** Where a change left each former address. It names none. */
export type Moved = Readonly<Record<'link' | 'other', Destination>>;

export type RecoveryObstacle =
  | 'privileged'
  | 'suspended'
  | 'no-chosen-password'
  | 'no-questions'
  | 'unconfirmed-address'
  | 'too-many-links';

export const FACTOR_KINDS = ['authenticator', 'passkey'] as const;
export type FactorKind = (typeof FACTOR_KINDS)[number];

type FactorEvent =
  /** An authenticator takes the place of the one before it. */
  | Fact<'SecondFactorAdded', { factorId: VaultId; kind: FactorKind; contactId: VaultId }>
  | Fact<
      'SecondFactorRemoved',
      { factorId: VaultId; kind: FactorKind; cause: 'owner' | 'revocation'; contactId: VaultId }
    >
  /** All are removed, for someone who has lost them. An operator gives no proof. */
  | Fact<
      'SecondFactorReset',
      { proof: Proof | null; onBehalfOf: OnBehalfOf | null; contactId: VaultId }
    >
  /** `renewed`: on their own, and not with a factor, so the owner is told. */
  | Fact<
      'RecoveryCodesIssued',
      { codesId: VaultId; count: number; renewed: boolean; contactId: VaultId }
    >
  | Fact<'RecoveryCodeUsed', { codesId: VaultId; index: number; contactId: VaultId }>
  | Fact<'RecoveryCodesRevoked', { codesId: VaultId }>;

export type AccountEvent =
  | Fact<
      'AccountRegistered',
      {
        accountName: string;
        personId: VaultId;
        contactId: VaultId;
        supervisor: string | null;
        /** What the directory that it came from knew it by. */
        entryUuid?: string;
      }
    >
  | Fact<'AccountDatesSet', Dates>
  | Fact<'PersonalDetailsUpdated', { personId: VaultId }>
  | Fact<
      'ContactChanged',
      ContactChange & {
        moved?: Moved;
        /** The owner proposed it, and followed this link. */
        linkId?: VaultId;
        /** A file chose it, so it counts as a provisioner's change whoever sent the file. */
        byImport?: true;
      }
    >
  | Fact<'RecoveryAddressProposed', { linkId: VaultId; expiresAt: Instant }>
  /** After a compromise: a password was enough to set it. */
  | Fact<'RecoveryAddressWithdrawn', ContactChange>
  | Fact<'SupervisorChanged', { supervisor: string | null }>
  | Fact<'StaffRolesAssigned', { roles: readonly Role[] }>
  | Fact<'AccountErased', Nothing>
  | Fact<
      'PasswordImported',
      {
        hashId: VaultId;
        /** Newest first. */
        earlierHashIds: readonly VaultId[];
        setAt: Instant | null;
        expiresAt: Instant | null;
        policyVersion: number;
      }
    >
  | Fact<
      'InitialPasswordIssued',
      Issue & {
        /** A file chose where it goes, so it counts as a provisioner's order whoever sent the file. */
        byImport?: true;
      }
    >
  | Fact<
      'AssistedResetPerformed',
      Issue &
        Unlocking & {
          proof: Proof;
          onBehalfOf: OnBehalfOf | null;
          contactId: VaultId;
          endsAnswers?: true;
        }
    >
  | Fact<'IssuedPasswordCollected', { copyId: VaultId }>
  | Fact<'IssuedPasswordUsed', { kind: 'initial' | 'temporary' }>
  | Fact<'IssuedCopyDiscarded', { copyId: VaultId }>
  /** The account gained a staff role, and no administrator had ordered this password. */
  | Fact<'IssuedPasswordDiscarded', Nothing>
  | Fact<'StaffSignedIn', { secondFactor: boolean }>
  | Fact<'PoliciesAcknowledged', { textVersion: number; policyVersion: number }>
  | Fact<
      'SecurityQuestionsSet',
      {
        questionsId: VaultId;
        count: number;
        /** Set with a chosen password and not as a step of clause 23, so the owner is told. */
        updated: boolean;
        contactId: VaultId;
        policyVersion: number;
      }
    >
  | Fact<
      'PasswordChanged',
      {
        hashId: VaultId;
        reason: ChangeReason;
        /** Set when the reason is `recovered`. */
        recovery: { linkId: VaultId; answered: boolean } | null;
        /** The service demanded this change, so no minimum age applied. */
        demanded: boolean;
        expiresAt: Instant | null;
        /** The shortest life that one of its systems allowed, which no amendment lengthens. */
        systemMaxAgeDays: number | null;
        /** How many hashes are kept. More than the policy asks while some take no place. */
        historySize: number;
        /** It follows the owner's own report, so the password that it replaces takes no place. */
        afterOwnReport?: true;
        contactId: VaultId;
        policyVersion: number;
      }
    >
  | Fact<'PasswordRehashed', { hashId: VaultId; formerHashId: VaultId }>
  | Fact<'PasswordChangeDemanded', { cause: 'standard' | 'import'; policyVersion: number }>
  | Fact<'ImportedPasswordFellShort', { graceEndsAt: Instant; policyVersion: number }>
  /** With `system`, the date is that on which this system stops taking the password. */
  | Fact<
      'ExpiryReminderDue',
      { days: number; expiresAt: Instant; system?: string; policyVersion: number }
    >
  | Fact<'RecoveryRequested', { linkId: VaultId; expiresAt: Instant; policyVersion: number }>
  | Fact<'RecoveryDeclined', { obstacle: RecoveryObstacle; contactId: VaultId }>
  | Fact<'RecoveryLinkEnded', { linkId: VaultId; policyVersion: number }>
  | Fact<'LockLifted', Unlocking & { /** A lock on second-factor codes ends too. */ codes?: true }>
  | Fact<
      'CompromiseReported',
      {
        noteId: VaultId;
        revoked: boolean;
        supervisor: string | null;
        contactId: VaultId;
        endsAnswers?: true;
        /** The API clients that this person made, and whose keys still work. */
        keysMade?: readonly KeyMade[];
        /** The second factors that were added lately. */
        lateFactors?: readonly FactorKind[];
        /** The source from which the owner reported. The running locks no longer bar its sign-in. */
        unlocks?: string;
      }
    >
  /** No `systems` means all access. */
  | Fact<'AccessSuspended', { noteId: VaultId; systems: readonly string[] | null; byImport?: true }>
  | Fact<
      'AccessReinstated',
      {
        noteId: VaultId | null;
        systems: readonly string[] | null;
        /** Lifts only what an import imposed. */
        byImport?: true;
      }
    >
  | Fact<'SystemAccessGranted', { system: string }>
  | Fact<'SystemAccessWithdrawn', { system: string }>
  | Fact<'RequirementsNoticeDue', { system: string; policyVersion: number }>
  | GuessEvent
  | FactorEvent;
