/**
 * Events that a projection can ignore together. The types are spelled out so that no new event
 * joins a topic unnoticed. Add one only if every projection that ignores the topic may miss it.
 */
export interface EventTopics {
  profile: 'AccountRegistered' | Details | Addresses;
  access: Standing | DateAnnouncements | SystemAccess;
  passwords: Issuing | Collecting | Choosing | Demands | 'PasswordExpired' | 'CompromiseReported';
  'sign-ins': Attempts | 'LockImposed' | 'LockLifted';
  recovery: Onboarding | 'RecoveryRequested' | 'RecoveryDeclined' | 'RecoveryLinkEnded';
  factors: Factors | RecoveryCodes;
  'group-members': 'GroupMemberAdded' | 'GroupMemberRemoved';
  'group-passwords': 'GroupPasswordGenerated' | 'GroupPasswordCollected';
}

type Details = 'PersonalDetailsUpdated' | 'SupervisorChanged';
type Addresses = 'ContactChanged' | 'RecoveryAddressProposed' | 'RecoveryAddressWithdrawn';
type Standing = 'AccountDatesSet' | 'StaffRolesAssigned' | 'AccessSuspended' | 'AccessReinstated';
type DateAnnouncements = 'AccountStarted' | 'AccountEnded' | 'EndReminderDue';
type SystemAccess = 'SystemAccessGranted' | 'SystemAccessWithdrawn' | 'RequirementsNoticeDue';
type Issuing = 'InitialPasswordIssued' | 'AssistedResetPerformed' | 'IssuedPasswordDiscarded';
type Collecting = 'IssuedPasswordCollected' | 'IssuedPasswordUsed' | 'IssuedCopyDiscarded';
type Choosing = 'PasswordChanged' | 'PasswordImported' | 'PasswordRehashed';
type Demands = 'PasswordChangeDemanded' | 'ImportedPasswordFellShort' | 'ExpiryReminderDue';
type Attempts = 'AttemptFailed' | 'FailuresCleared' | 'StaffSignedIn';
type Onboarding = 'PoliciesAcknowledged' | 'SecurityQuestionsSet';
type Factors = 'SecondFactorAdded' | 'SecondFactorRemoved' | 'SecondFactorReset';
type RecoveryCodes = 'RecoveryCodesIssued' | 'RecoveryCodeUsed' | 'RecoveryCodesRevoked';
