import type { Fact, Instant, Role, VaultId } from '../envelope';
import type { GuessEvent } from '../guessing';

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

export type AccountEvent =
  | Fact<
      'AccountRegistered',
      { accountName: string; personId: VaultId; contactId: VaultId; supervisor: string | null }
    >
  | Fact<'PersonalDetailsUpdated', { personId: VaultId }>
  | Fact<'ContactChanged', { contactId: VaultId; formerContactId: VaultId }>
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
  | Fact<'InitialPasswordIssued', Issue>
  | Fact<
      'AssistedResetPerformed',
      Issue & { proof: Proof; onBehalfOf: OnBehalfOf | null; contactId: VaultId }
    >
  | Fact<'IssuedPasswordCollected', { copyId: VaultId }>
  | Fact<'IssuedPasswordUsed', { kind: 'initial' | 'temporary' }>
  | Fact<'IssuedCopyDiscarded', { copyId: VaultId }>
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
        historySize: number;
        contactId: VaultId;
        policyVersion: number;
      }
    >
  | Fact<'PasswordRehashed', { hashId: VaultId; formerHashId: VaultId }>
  | Fact<'PasswordChangeDemanded', { cause: 'standard' | 'import'; policyVersion: number }>
  | Fact<'ExpiryReminderDue', { days: number; expiresAt: Instant; policyVersion: number }>
  | Fact<'RecoveryRequested', { linkId: VaultId; expiresAt: Instant; policyVersion: number }>
  | Fact<
      'CompromiseReported',
      { noteId: VaultId; revoked: boolean; supervisor: string | null; contactId: VaultId }
    >
  /** No `systems` means all access. */
  | Fact<'AccessSuspended', { noteId: VaultId; systems: readonly string[] | null }>
  | Fact<'AccessReinstated', { noteId: VaultId | null; systems: readonly string[] | null }>
  | Fact<'SystemAccessGranted', { system: string }>
  | Fact<'SystemAccessWithdrawn', { system: string }>
  | Fact<'RequirementsNoticeDue', { system: string; policyVersion: number }>
  | GuessEvent;
