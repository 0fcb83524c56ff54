import type { AccountEvent } from './account/events';
import type { ClientEvent } from './client/client';
import type { Sealed } from './envelope';
import type { GroupEvent } from './group/group';
import type { PolicyEvent } from './policy/history';
import type { AlarmEvent } from './service/alarms';
import type { BackupEvent } from './service/backups';
import type { MailEvent } from './service/deliveries';
import type { CheckpointEvent, InstallationEvent } from './service/installation';
import type { SystemEvent } from './system/system';

export type DomainEvent =
  | AccountEvent
  | AlarmEvent
  | BackupEvent
  | CheckpointEvent
  | ClientEvent
  | GroupEvent
  | InstallationEvent
  | MailEvent
  | PolicyEvent
  | SystemEvent;

/** Any event of the log, in its envelope. */
export type LogEvent = Sealed<DomainEvent>;

/** The version of each type that this release writes. Raising one needs an upcaster for the old. */
export const EVENT_VERSIONS: Readonly<Record<DomainEvent['type'], number>> = {
  AccountRegistered: 1,
  PersonalDetailsUpdated: 1,
  ContactChanged: 1,
  SupervisorChanged: 1,
  StaffRolesAssigned: 1,
  AccountErased: 1,
  PasswordImported: 1,
  InitialPasswordIssued: 1,
  AssistedResetPerformed: 1,
  IssuedPasswordCollected: 1,
  IssuedPasswordUsed: 1,
  IssuedCopyDiscarded: 1,
  PoliciesAcknowledged: 1,
  SecurityQuestionsSet: 1,
  PasswordChanged: 1,
  PasswordRehashed: 1,
  PasswordChangeDemanded: 1,
  ExpiryReminderDue: 1,
  RecoveryRequested: 1,
  CompromiseReported: 1,
  AccessSuspended: 1,
  AccessReinstated: 1,
  SystemAccessGranted: 1,
  SystemAccessWithdrawn: 1,
  RequirementsNoticeDue: 1,
  AccountDatesSet: 1,
  RecoveryAddressProposed: 1,
  RecoveryAddressWithdrawn: 1,
  IssuedPasswordDiscarded: 1,
  StaffSignedIn: 1,
  ImportedPasswordFellShort: 1,
  RecoveryDeclined: 1,
  RecoveryLinkEnded: 1,
  LockLifted: 1,
  SecondFactorAdded: 1,
  SecondFactorRemoved: 1,
  SecondFactorReset: 1,
  RecoveryCodesIssued: 1,
  RecoveryCodeUsed: 1,
  RecoveryCodesRevoked: 1,
  FailuresSpread: 1,
  ReleaseStarted: 1,
  AttemptFailed: 1,
  LockImposed: 1,
  FailuresCleared: 1,
  IntegrityAlarmRaised: 1,
  InstallationCreated: 1,
  MasterKeyRotated: 1,
  LogKeysRotated: 1,
  BackupTaken: 1,
  BackupRestored: 1,
  CheckpointSigned: 1,
  ClientCreated: 1,
  ClientAddressRangesSet: 1,
  ClientRevoked: 1,
  GroupCreated: 1,
  GroupMemberAdded: 1,
  GroupMemberRemoved: 1,
  GroupPasswordGenerated: 1,
  GroupPasswordCollected: 1,
  GroupClosed: 1,
  MailSent: 1,
  MailRefused: 1,
  MailDropped: 1,
  MailDeferred: 1,
  MailResendRequested: 1,
  PolicyAdopted: 1,
  PolicyAmended: 1,
  SystemRegistered: 1,
  SystemOwnerChanged: 1,
  SystemRequirementsSet: 1,
};

/** 0 for a type that this release does not know. */
export function versionOf(type: string): number {
  return Object.hasOwn(EVENT_VERSIONS, type) ? EVENT_VERSIONS[type as DomainEvent['type']] : 0;
}
