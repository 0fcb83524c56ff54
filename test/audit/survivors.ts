// Every kind of alteration that draws no finding, and why the altered log is one that an honest
// service could have written too. The spec fails on any other survivor, and on a line that has none.

/** Others who may cause the event as well. An administrator holds every role. */
export const MAY_ALSO = {
  admin: `AccessReinstated AccessSuspended AccountDatesSet AccountErased AccountRegistered
    AssistedResetPerformed AttemptFailed CheckpointSigned ClientAddressRangesSet ClientCreated
    ClientRevoked CompromiseReported ContactChanged FailuresCleared GroupClosed GroupMemberAdded
    GroupPasswordGenerated ImportedPasswordFellShort InitialPasswordIssued LockLifted
    PasswordChangeDemanded PasswordChanged PasswordImported PasswordRehashed PersonalDetailsUpdated
    PolicyAmended RecoveryCodeUsed RequirementsNoticeDue SecondFactorReset StaffRolesAssigned
    SupervisorChanged SystemAccessGranted SystemAccessWithdrawn SystemOwnerChanged SystemRegistered
    SystemRequirementsSet`,
  provisioner: `AccountDatesSet AccountRegistered ContactChanged InitialPasswordIssued
    PersonalDetailsUpdated SupervisorChanged`,
  helpdesk: 'AssistedResetPerformed FailuresCleared LockLifted SecondFactorReset',
  security: 'AccessReinstated AccessSuspended CompromiseReported GroupPasswordGenerated',
  verifier: `AttemptFailed FailuresCleared ImportedPasswordFellShort PasswordChanged
    PasswordRehashed RecoveryCodeUsed`,
  auditor: 'CheckpointSigned',
  owner: 'AttemptFailed FailuresCleared ImportedPasswordFellShort PasswordChanged PasswordRehashed',
  anonymous: 'AttemptFailed',
  service: 'CheckpointSigned RequirementsNoticeDue',
  operator: 'CheckpointSigned ClientCreated LockLifted',
};

export const LAWFUL: [how: string, why: string, types: string][] = [
  [
    'moved',
    'It moved within a quiet stretch of the log, and crossed no deadline.',
    `AccessReinstated AccountStarted AttemptFailed BackupRestored BackupTaken CheckpointSigned
    ExpiryReminderDue GroupPasswordCollected InstallationCreated IssuedCopyDiscarded MailSent
    PasswordExpired SystemAccessWithdrawn`,
  ],
  [
    'dropped',
    'No one was bound to do it, and nothing later rests on it.',
    `AttemptFailed BackupRestored BackupTaken CheckpointSigned
    ClientAddressRangesSet ClientRevoked CompromiseReported FailuresCleared GroupClosed GroupPasswordCollected
    InitialPasswordIssued LockLifted MasterKeyRotated PasswordChanged PersonalDetailsUpdated
    RecoveryCodeUsed RecoveryCodesIssued RecoveryDeclined RecoveryRequested SecondFactorReset
    SecurityQuestionsSet StaffRolesAssigned SupervisorChanged SystemAccessWithdrawn
    SystemOwnerChanged`,
  ],
  [
    'dropped',
    'What called for it is not in the log: a password, its hash, an import file, or names without accounts.',
    'FailuresSpread ImportedPasswordFellShort PasswordRehashed',
  ],
  [
    'dropped',
    'It was asked for freely, or the duty was met or lapsed within the day that background work has.',
    'GroupPasswordGenerated RequirementsNoticeDue',
  ],
  ['dropped', 'It is a courtesy, which the audit does not demand.', 'EndReminderDue'],
  [
    'dropped',
    'It is lawful if the former key signs the export, which is for the verification to check.',
    'LogKeysRotated',
  ],
  [
    'repeated',
    'No rule forbids doing it twice.',
    `AccessSuspended AttemptFailed CheckpointSigned ClientAddressRangesSet CompromiseReported
    FailuresSpread MasterKeyRotated PersonalDetailsUpdated RequirementsNoticeDue
    SecurityQuestionsSet StaffSignedIn`,
  ],
  [
    'repeated',
    'An initial password, unlike a temporary one, opens the portal again.',
    'IssuedPasswordUsed',
  ],
  ['repeated', 'A success is also recorded when a failure could not be stored.', 'FailuresCleared'],
];
