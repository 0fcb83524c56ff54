import { defineEvent, type EventOf, type Instant, type Role, type VaultId } from '../envelope';
import { GUESS_EVENTS, type Secret } from '../guessing';

/** How staff established the owner's identity (clause 15). */
export type Proof =
  | { readonly type: 'photo-id'; readonly noteId: VaultId }
  | { readonly type: 'supervisor'; readonly supervisor: string }
  | { readonly type: 'challenge' };

/** The person for whom an API client acted: an account name, or other text kept in the vault. */
export type OnBehalfOf = { readonly accountName: string } | { readonly noteId: VaultId };

/**
 * Why a password was changed. `expired` and `recovered` count as resets (clause 16). The minimum
 * age can refuse only `voluntary` and `recovered`.
 */
export type ChangeReason = 'voluntary' | 'issued' | 'demanded' | 'expired' | 'recovered';

/** A generated password: its hash, and the one sealed copy that its link opens. */
export interface PasswordIssue {
  hashId: VaultId;
  copyId: VaultId;
  expiresAt: Instant;
  policyVersion: number;
}

export interface Unlocking {
  /** The secrets whose locks and counts stay, because ending them would give the actor more guesses. */
  keeps?: readonly Secret[];
}

/** The account can be used from `startsAt` until `endsAt`. Null means no limit. */
export interface Dates {
  readonly startsAt: Instant | null;
  readonly endsAt: Instant | null;
}

export interface KeyMade {
  readonly client: string;
  readonly name: string;
}

export interface ContactChange {
  contactId: VaultId;
  formerContactId: VaultId;
}

/**
 * What an address is to the account: `link` receives its password links, `other` is its second
 * address, and `gone` no longer belongs to it.
 */
export type Destination = 'link' | 'other' | 'gone';

/** What became of each former address. The addresses themselves stay out of the log. */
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

const FACTOR_EVENTS = {
  /** An authenticator takes the place of the one before it. */
  SecondFactorAdded: defineEvent<{ factorId: VaultId; kind: FactorKind; contactId: VaultId }>(),
  SecondFactorRemoved: defineEvent<{
    factorId: VaultId;
    kind: FactorKind;
    cause: 'owner' | 'revocation';
    contactId: VaultId;
  }>(),
  /** Removes every factor, for someone who has lost them. `proof` is null for an operator. */
  SecondFactorReset: defineEvent<{
    proof: Proof | null;
    onBehalfOf: OnBehalfOf | null;
    contactId: VaultId;
  }>(),
  /** `renewed` codes were issued without a new factor, so the owner gets a mail about them. */
  RecoveryCodesIssued: defineEvent<{
    codesId: VaultId;
    count: number;
    renewed: boolean;
    contactId: VaultId;
  }>(),
  RecoveryCodeUsed: defineEvent<{ codesId: VaultId; index: number; contactId: VaultId }>(),
  RecoveryCodesRevoked: defineEvent<{ codesId: VaultId }>(),
};

/** These announce that a deadline has passed or is near. No decision rests on them. */
const CLOCK_EVENTS = {
  PasswordExpired: defineEvent<{
    kind: 'initial' | 'temporary' | 'chosen';
    expiresAt: Instant;
    tellsOwner: boolean;
    policyVersion: number;
  }>(),
  AccountStarted: defineEvent<{ startsAt: Instant }>(),
  AccountEnded: defineEvent<{ endsAt: Instant }>(),
  EndReminderDue: defineEvent<{ endsAt: Instant; policyVersion: number }>(),
};

export const ACCOUNT_EVENTS = {
  AccountRegistered: defineEvent<{
    accountName: string;
    personId: VaultId;
    contactId: VaultId;
    supervisor: string | null;
    /** The account's id in the directory that it was imported from. */
    entryUuid?: string;
  }>(),
  AccountDatesSet: defineEvent<Dates>(),
  PersonalDetailsUpdated: defineEvent<{ personId: VaultId }>(),
  ContactChanged: defineEvent<
    ContactChange & {
      moved?: Moved;
      /** Set when the owner proposed the address and confirmed it through this link. */
      linkId?: VaultId;
      /**
       * The address came from an import. It counts as a provisioner's change, even if an
       * administrator sent the file.
       */
      byImport?: true;
    }
  >(),
  RecoveryAddressProposed: defineEvent<{ linkId: VaultId; expiresAt: Instant }>(),
  /** Follows a compromise report, since a thief with the password could have set the address. */
  RecoveryAddressWithdrawn: defineEvent<ContactChange>(),
  SupervisorChanged: defineEvent<{ supervisor: string | null }>(),
  StaffRolesAssigned: defineEvent<{ roles: readonly Role[] }>(),
  AccountErased: defineEvent(),
  PasswordImported: defineEvent<{
    hashId: VaultId;
    /** Newest first. */
    earlierHashIds: readonly VaultId[];
    setAt: Instant | null;
    expiresAt: Instant | null;
    policyVersion: number;
  }>(),
  InitialPasswordIssued: defineEvent<
    PasswordIssue & {
      /**
       * An import chose the address. It counts as a provisioner's order, even if an administrator
       * sent the file.
       */
      byImport?: true;
    }
  >(),
  AssistedResetPerformed: defineEvent<
    PasswordIssue &
      Unlocking & {
        proof: Proof;
        onBehalfOf: OnBehalfOf | null;
        contactId: VaultId;
        endsAnswers?: true;
      }
  >(),
  IssuedPasswordCollected: defineEvent<{ copyId: VaultId }>(),
  IssuedPasswordUsed: defineEvent<{ kind: 'initial' | 'temporary' }>(),
  IssuedCopyDiscarded: defineEvent<{ copyId: VaultId }>(),
  /** The account gained a staff role, and no administrator had ordered this password. */
  IssuedPasswordDiscarded: defineEvent(),
  StaffSignedIn: defineEvent<{ secondFactor: boolean }>(),
  PoliciesAcknowledged: defineEvent<{ textVersion: number; policyVersion: number }>(),
  SecurityQuestionsSet: defineEvent<{
    questionsId: VaultId;
    count: number;
    /**
     * True if the owner set them later, outside the steps of clause 23. The owner then gets a mail.
     */
    updated: boolean;
    contactId: VaultId;
    policyVersion: number;
  }>(),
  PasswordChanged: defineEvent<{
    hashId: VaultId;
    reason: ChangeReason;
    /** Set when the reason is `recovered`. */
    recovery: { linkId: VaultId; answered: boolean } | null;
    /** The service demanded this change, so no minimum age applied. */
    demanded: boolean;
    expiresAt: Instant | null;
    /** The shortest maximum age among the account's systems. No amendment extends it. */
    systemMaxAgeDays: number | null;
    /** How many hashes are kept: the policy's number, plus any that the owner reported. */
    historySize: number;
    /** The owner reported the old password, so it does not count towards the history's size. */
    afterOwnReport?: true;
    contactId: VaultId;
    policyVersion: number;
  }>(),
  PasswordRehashed: defineEvent<{ hashId: VaultId; formerHashId: VaultId }>(),
  PasswordChangeDemanded: defineEvent<{ cause: 'standard' | 'import'; policyVersion: number }>(),
  ImportedPasswordFellShort: defineEvent<{ graceEndsAt: Instant; policyVersion: number }>(),
  /** With `system`, the date is that on which this system stops taking the password. */
  ExpiryReminderDue: defineEvent<{
    days: number;
    expiresAt: Instant;
    system?: string;
    policyVersion: number;
  }>(),
  RecoveryRequested: defineEvent<{ linkId: VaultId; expiresAt: Instant; policyVersion: number }>(),
  RecoveryDeclined: defineEvent<{ obstacle: RecoveryObstacle; contactId: VaultId }>(),
  RecoveryLinkEnded: defineEvent<{ linkId: VaultId; policyVersion: number }>(),
  LockLifted: defineEvent<
    Unlocking & { /** A lock on second-factor codes ends too. */ codes?: true }
  >(),
  CompromiseReported: defineEvent<{
    noteId: VaultId;
    revoked: boolean;
    supervisor: string | null;
    contactId: VaultId;
    endsAnswers?: true;
    /** The API clients that this person made, and whose keys still work. */
    keysMade?: readonly KeyMade[];
    /** The second factors that were added lately. */
    lateFactors?: readonly FactorKind[];
    /** The source from which the owner reported. It may sign in despite the current locks. */
    unlocks?: string;
  }>(),
  /** No `systems` means all access. */
  AccessSuspended: defineEvent<{
    noteId: VaultId;
    systems: readonly string[] | null;
    byImport?: true;
  }>(),
  AccessReinstated: defineEvent<{
    noteId: VaultId | null;
    systems: readonly string[] | null;
    /** Lifts only what an import imposed. */
    byImport?: true;
  }>(),
  SystemAccessGranted: defineEvent<{ system: string }>(),
  SystemAccessWithdrawn: defineEvent<{ system: string }>(),
  RequirementsNoticeDue: defineEvent<{ system: string; policyVersion: number }>(),
  ...GUESS_EVENTS,
  ...FACTOR_EVENTS,
  ...CLOCK_EVENTS,
};
export type AccountEvent = EventOf<typeof ACCOUNT_EVENTS>;
