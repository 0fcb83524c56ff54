import { parseStream } from '../decider';
import type { DomainEvent, LogEvent } from '../events';
import type { Notification, NotificationKind } from './notifications';

/** A bare kind goes to the account whose stream holds the event. */
type Addressed = NotificationKind | [kind: NotificationKind, accountName: string | null];
type Rules = { [E in DomainEvent as E['type']]?: (data: E['data']) => Addressed[] };

const SECURITY = null;

/**
 * The mail that each event calls for. A rebuild derives the outbox from this table, so a new
 * notification needs a new event type or version. Otherwise old events would be mailed.
 */
const RULES: Rules = {
  InitialPasswordIssued: () => ['claim-link'],
  AssistedResetPerformed: () => ['reset-notice', 'claim-link'],
  PasswordChanged: () => ['change-notice'],
  ContactChanged: () => ['contact-notice'],
  RecoveryAddressWithdrawn: () => ['contact-notice'],
  SecurityQuestionsSet: ({ updated }) => (updated ? ['questions-notice'] : []),
  RecoveryRequested: () => ['recovery-link'],
  RecoveryDeclined: () => ['recovery-declined'],
  RecoveryAddressProposed: () => ['address-link'],
  LockImposed: ({ tellsOwner }) => (tellsOwner ? ['lock-notice'] : []),
  SecondFactorAdded: () => ['factor-notice'],
  SecondFactorRemoved: () => ['factor-notice'],
  SecondFactorReset: () => ['factor-notice'],
  RecoveryCodeUsed: () => ['factor-notice'],
  RecoveryCodesIssued: ({ renewed }) => (renewed ? ['factor-notice'] : []),
  ImportedPasswordFellShort: () => ['import-notice'],
  ClientCreated: ({ tellsSecurity }) => (tellsSecurity ? [['admin-key-alert', SECURITY]] : []),
  FailuresSpread: () => [['spread-alert', SECURITY]],
  ExpiryReminderDue: () => ['expiry-reminder'],
  PasswordExpired: ({ tellsOwner }) => (tellsOwner ? ['expired-notice'] : []),
  EndReminderDue: () => ['end-reminder'],
  RequirementsNoticeDue: () => ['requirements-notice'],
  CompromiseReported: ({ supervisor }) => {
    const always: Addressed[] = ['compromise-owner', ['compromise-security', SECURITY]];
    return supervisor ? [...always, ['compromise-supervisor', supervisor]] : always;
  },
  GroupPasswordGenerated: ({ members }) => members.map((member) => ['group-notice', member]),
  GroupMemberAdded: ({ accountName }) => [['group-notice', accountName]],
  WebhookPaused: () => [['webhook-alert', SECURITY]],
  IntegrityAlarmRaised: () => [['integrity-alarm', SECURITY]],
};

export const NOTIFYING_EVENTS = Object.keys(RULES) as (keyof Rules)[];

/** These are owed from the moment that the event is in the log. */
export function notificationsFor({ id, stream, type, data }: LogEvent): Notification[] {
  const rule = RULES[type] as ((data: LogEvent['data']) => Addressed[]) | undefined;
  return (rule?.(data) ?? []).map((each) => {
    const [kind, accountName] = typeof each === 'string' ? [each, parseStream(stream).id] : each;
    return { causeId: id, kind, accountName };
  });
}
