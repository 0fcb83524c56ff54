import { parseStream } from '../decider';
import type { LogEvent } from '../events';
import type { Letter, LetterKind } from './letters';

/**
 * Mail is owed from the moment its event is in the log. Replays derive the outbox from this, so
 * a letter added here later must hang on a new event type or version, or old events would be mailed.
 */
export function lettersFor(event: LogEvent): Letter[] {
  const letter = (
    kind: LetterKind,
    accountName: string | null = parseStream(event.stream).id,
  ): Letter => ({ causeId: event.id, kind, accountName });

  switch (event.type) {
    case 'InitialPasswordIssued':
      return [letter('claim-link')];
    case 'AssistedResetPerformed':
      return [letter('reset-notice'), letter('claim-link')];
    case 'PasswordChanged':
      return [letter('change-notice')];
    case 'ContactChanged':
    case 'RecoveryAddressWithdrawn':
      return [letter('contact-notice')];
    case 'SecurityQuestionsSet':
      return event.data.updated ? [letter('questions-notice')] : [];
    case 'RecoveryRequested':
      return [letter('recovery-link')];
    case 'RecoveryDeclined':
      return [letter('recovery-declined')];
    case 'RecoveryAddressProposed':
      return [letter('address-link')];
    case 'LockImposed':
      return event.data.tellsOwner ? [letter('lock-notice')] : [];
    case 'SecondFactorAdded':
    case 'SecondFactorRemoved':
    case 'SecondFactorReset':
    case 'RecoveryCodeUsed':
      return [letter('factor-notice')];
    case 'RecoveryCodesIssued':
      return event.data.renewed ? [letter('factor-notice')] : [];
    case 'ImportedPasswordFellShort':
      return [letter('import-notice')];
    case 'ClientCreated':
      return event.data.tellsSecurity ? [letter('admin-key-alert', null)] : [];
    case 'FailuresSpread':
      return [letter('spread-alert', null)];
    case 'ExpiryReminderDue':
      return [letter('expiry-reminder')];
    case 'RequirementsNoticeDue':
      return [letter('requirements-notice')];
    case 'CompromiseReported':
      return [
        letter('compromise-owner'),
        letter('compromise-security', null),
        ...(event.data.supervisor ? [letter('compromise-supervisor', event.data.supervisor)] : []),
      ];
    case 'GroupPasswordGenerated':
      return event.data.members.map((member) => letter('group-notice', member));
    case 'GroupMemberAdded':
      return [letter('group-notice', event.data.accountName)];
    case 'IntegrityAlarmRaised':
      return [letter('integrity-alarm', null)];
    default:
      return [];
  }
}
