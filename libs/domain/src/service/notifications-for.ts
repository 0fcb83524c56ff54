import { parseStream } from '../decider';
import type { LogEvent } from '../events';
import type { Notification, NotificationKind } from './notifications';

/**
 * Mail is owed from the moment its event is in the log. Replays derive the outbox from this, so
 * a notification added here later must hang on a new event type or version, or old events would be mailed.
 */
export function notificationsFor(event: LogEvent): Notification[] {
  const notification = (
    kind: NotificationKind,
    accountName: string | null = parseStream(event.stream).id,
  ): Notification => ({ causeId: event.id, kind, accountName });

  switch (event.type) {
    case 'InitialPasswordIssued':
      return [notification('claim-link')];
    case 'AssistedResetPerformed':
      return [notification('reset-notice'), notification('claim-link')];
    case 'PasswordChanged':
      return [notification('change-notice')];
    case 'ContactChanged':
    case 'RecoveryAddressWithdrawn':
      return [notification('contact-notice')];
    case 'SecurityQuestionsSet':
      return event.data.updated ? [notification('questions-notice')] : [];
    case 'RecoveryRequested':
      return [notification('recovery-link')];
    case 'RecoveryDeclined':
      return [notification('recovery-declined')];
    case 'RecoveryAddressProposed':
      return [notification('address-link')];
    case 'LockImposed':
      return event.data.tellsOwner ? [notification('lock-notice')] : [];
    case 'SecondFactorAdded':
    case 'SecondFactorRemoved':
    case 'SecondFactorReset':
    case 'RecoveryCodeUsed':
      return [notification('factor-notice')];
    case 'RecoveryCodesIssued':
      return event.data.renewed ? [notification('factor-notice')] : [];
    case 'ImportedPasswordFellShort':
      return [notification('import-notice')];
    case 'ClientCreated':
      return event.data.tellsSecurity ? [notification('admin-key-alert', null)] : [];
    case 'FailuresSpread':
      return [notification('spread-alert', null)];
    case 'ExpiryReminderDue':
      return [notification('expiry-reminder')];
    case 'RequirementsNoticeDue':
      return [notification('requirements-notice')];
    case 'CompromiseReported':
      return [
        notification('compromise-owner'),
        notification('compromise-security', null),
        ...(event.data.supervisor
          ? [notification('compromise-supervisor', event.data.supervisor)]
          : []),
      ];
    case 'GroupPasswordGenerated':
      return event.data.members.map((member) => notification('group-notice', member));
    case 'GroupMemberAdded':
      return [notification('group-notice', event.data.accountName)];
    case 'IntegrityAlarmRaised':
      return [notification('integrity-alarm', null)];
    default:
      return [];
  }
}
