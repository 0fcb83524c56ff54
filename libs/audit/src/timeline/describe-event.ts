import {
  explainFailure,
  type ChangeReason,
  type Dated,
  type DomainEvent,
  type FactorKind,
  type Notification,
  type Proof,
  type ReplacementReason,
  type Secret,
} from '@passledger/domain';
import { counted, moment as inUtc } from '../words';

const CHANGES: Record<ChangeReason, string> = {
  voluntary: 'The owner changed the password',
  issued: 'The owner replaced the issued password with their own',
  demanded: 'The owner changed the password, as the service demanded',
  expired: 'The owner reset the expired password',
  recovered: 'The owner reset a forgotten password through a mailed link',
};

const REPLACEMENTS: Record<ReplacementReason, string> = {
  created: 'for the new group',
  'member-left': 'because a member left',
  'member-suspended': 'because a member was suspended',
  'member-compromised': 'because a member who held it was compromised',
  'member-ended': "because a member's account ended",
  'member-erased': 'because a member was erased',
  expired: 'because the old one expired',
  requested: 'on request',
};

const FACTORS: Record<FactorKind, string> = {
  authenticator: 'an authenticator app',
  passkey: 'a passkey',
};

const FAILURES: Record<Secret, string> = {
  password: 'A wrong password was tried.',
  'security-answers': 'Wrong security answers were given.',
  'second-factor': 'A wrong second factor was tried.',
};

function proofOf(proof: Proof): string {
  if (proof.type === 'supervisor') return `the word of the supervisor, ${proof.supervisor}`;
  return proof.type === 'photo-id' ? 'photo ID' : 'the security answers';
}

const scope = (systems: readonly string[] | null): string =>
  systems ? `access to ${systems.join(', ')}` : 'all access';
const notification = ({ kind, accountName }: Notification): string =>
  `The ${kind.replace('-', ' ')} mail to ${accountName ?? 'the security team'}`;

/** Any event of the log in a plain sentence or two. The result is text, not markup. */
export function describeEvent(
  event: Dated<DomainEvent>,
  moment: (at: string) => string = inUtc,
): string {
  const until = (expiresAt: string | null): string =>
    expiresAt ? `It is valid until ${moment(expiresAt)}.` : 'It does not expire.';
  const who = event.actor.kind === 'service' ? 'The service' : event.actor.name;
  switch (event.type) {
    case 'AccountRegistered':
      return `${who} registered the account${event.data.supervisor ? `, with ${event.data.supervisor} as supervisor` : ''}.`;
    case 'PersonalDetailsUpdated':
      return `${who} updated the personal details.`;
    case 'ContactChanged':
      return `${who} changed the mail addresses.`;
    case 'SupervisorChanged':
      return event.data.supervisor
        ? `${who} made ${event.data.supervisor} the supervisor.`
        : `${who} removed the supervisor.`;
    case 'StaffRolesAssigned':
      return event.data.roles.length > 0
        ? `${who} set the staff roles to ${event.data.roles.join(', ')}.`
        : `${who} removed all staff roles.`;
    case 'AccountErased':
      return `${who} erased the account, with its secrets and personal details.`;

    case 'PasswordImported':
      return `${who} imported the password from another system. ${until(event.data.expiresAt)}`;
    case 'InitialPasswordIssued':
      return `${who} had an initial password issued. ${until(event.data.expiresAt)}`;
    case 'AssistedResetPerformed': {
      const { onBehalfOf, proof, expiresAt } = event.data;
      const operator =
        onBehalfOf && ('accountName' in onBehalfOf ? onBehalfOf.accountName : 'an operator');
      return `${who}${operator ? `, acting for ${operator},` : ''} reset the password on ${proofOf(proof)}. The temporary one is valid until ${moment(expiresAt)}.`;
    }
    case 'IssuedPasswordCollected':
      return 'The issued password was collected through its link, and its one copy destroyed.';
    case 'IssuedPasswordUsed':
      return `The ${event.data.kind} password opened the portal.`;
    case 'IssuedCopyDiscarded':
      return 'The copy of the issued password was destroyed without being collected.';
    case 'PoliciesAcknowledged':
      return `The owner acknowledged the policies (text version ${event.data.textVersion}).`;
    case 'SecurityQuestionsSet':
      return `The owner set ${counted(event.data.count, 'security question')}.`;
    case 'PasswordChanged':
      return `${CHANGES[event.data.reason]}. ${until(event.data.expiresAt)}`;
    case 'PasswordRehashed':
      return 'The same password was hashed again with the present settings.';
    case 'PasswordChangeDemanded':
      return event.data.cause === 'import'
        ? 'The imported password was marked as one that must be changed.'
        : 'The password no longer meets the standard, so a change was demanded.';
    case 'ExpiryReminderDue':
      return `The ${event.data.days}-day reminder of expiry fell due.`;
    case 'PasswordExpired':
      return `The ${event.data.kind} password expired at ${moment(event.data.expiresAt)}.`;
    case 'RecoveryRequested':
      return `Someone asked for a recovery link. ${until(event.data.expiresAt)}`;

    case 'CompromiseReported':
      return `${who} reported the password as compromised${event.data.revoked ? ', and revoked it' : ''}.`;
    case 'AccessSuspended':
      return `${who} suspended ${scope(event.data.systems)}.`;
    case 'AccessReinstated':
      return `${who} reinstated ${scope(event.data.systems)}.`;
    case 'SystemAccessGranted':
      return `${who} gave access to ${event.data.system}.`;
    case 'SystemAccessWithdrawn':
      return `${who} withdrew access to ${event.data.system}.`;
    case 'RequirementsNoticeDue':
      return `A notice of ${event.data.system}'s heightened requirements fell due.`;
    case 'AccountDatesSet':
      return `${who} made the account usable ${event.data.startsAt ? `from ${moment(event.data.startsAt)}` : 'at once'}, ${event.data.endsAt ? `until ${moment(event.data.endsAt)}` : 'with no end'}.`;
    case 'AccountStarted':
      return `The account started at ${moment(event.data.startsAt)}.`;
    case 'AccountEnded':
      return `The account ended at ${moment(event.data.endsAt)}.`;
    case 'EndReminderDue':
      return `The reminder that the account ends at ${moment(event.data.endsAt)} fell due.`;
    case 'RecoveryAddressProposed':
      return 'The owner proposed a recovery address, and a link went to it.';
    case 'RecoveryAddressWithdrawn':
      return 'The recovery address was withdrawn, since the compromised password may have set it.';
    case 'IssuedPasswordDiscarded':
      return 'The issued password was discarded, since no administrator had ordered it.';
    case 'StaffSignedIn':
      return `The owner signed in as staff${event.data.secondFactor ? ', with a second factor' : ''}.`;
    case 'ImportedPasswordFellShort':
      return `The imported password falls short of the standard. It works until ${moment(event.data.graceEndsAt)} at the latest.`;
    case 'RecoveryDeclined':
      return `Someone asked for a recovery link, and none could be sent: ${event.data.obstacle.replaceAll('-', ' ')}.`;
    case 'RecoveryLinkEnded':
      return 'Too many wrong answers ended the recovery link.';
    case 'LockLifted':
      return `${who} lifted the lock.`;
    case 'SecondFactorAdded':
      return `The owner added ${FACTORS[event.data.kind]}.`;
    case 'SecondFactorRemoved':
      return `${event.data.cause === 'owner' ? 'The owner' : 'The revocation'} removed ${FACTORS[event.data.kind]}.`;
    case 'SecondFactorReset':
      return `${who} removed every second factor, ${event.data.proof ? `on ${proofOf(event.data.proof)}` : 'as operator'}.`;
    case 'RecoveryCodesIssued':
      return `The owner was given ${counted(event.data.count, 'recovery code')}.`;
    case 'RecoveryCodeUsed':
      return 'A recovery code was used.';
    case 'RecoveryCodesRevoked':
      return 'The revocation ended the recovery codes.';
    case 'FailuresSpread':
      return `The client's attempts failed on ${counted(event.data.accounts, 'account')} within a short time.`;
    case 'ReleaseStarted':
      return `Release ${event.data.release} of the service started.`;
    case 'AttemptFailed':
      return FAILURES[event.data.secret];
    case 'LockImposed':
      return `Too many failures locked out ${event.data.source ?? 'every source'} until ${moment(event.data.until)}.`;
    case 'FailuresCleared':
      return 'A correct attempt cleared the count of failures.';

    case 'GroupCreated':
      return `${who} created the group, with ${counted(event.data.members.length, 'member')}.`;
    case 'GroupMemberAdded':
      return `${who} added ${event.data.accountName} to the group.`;
    case 'GroupMemberRemoved':
      return `${who} removed ${event.data.accountName} from the group.`;
    case 'GroupPasswordGenerated':
      return `A group password was generated ${REPLACEMENTS[event.data.reason]}. ${until(event.data.expiresAt)}`;
    case 'GroupPasswordCollected':
      return `${event.data.accountName} collected the group password.`;
    case 'GroupClosed':
      return `${who} closed the group.`;

    case 'SystemRegistered':
      return `${who} registered the system ${event.data.name}, owned by ${event.data.owner.name}.`;
    case 'SystemOwnerChanged':
      return `${who} made ${event.data.owner.name} the system's owner.`;
    case 'SystemRequirementsSet': {
      const set = Object.entries(event.data.requirements).map((entry) => entry.join(' '));
      return `${who} set the system's requirements to ${set.join(', ') || 'those of the policy'}.`;
    }
    case 'ClientCreated':
      return `${who} created the API client ${event.data.name} (${event.data.roles.join(', ')}).`;
    case 'ClientAddressRangesSet':
      return `${who} allowed the client to call from ${event.data.addressRanges?.join(', ') ?? 'any address'}.`;
    case 'ClientRevoked':
      return `${who} revoked the client's key.`;
    case 'PolicyAdopted':
      return `${who} adopted the first policy.`;
    case 'PolicyAmended': {
      const from = event.data.reachesExistingFrom;
      return `${who} amended the policy to version ${event.data.version}, ${from ? `reaching existing passwords from ${moment(from)}` : 'for new passwords only'}.`;
    }

    case 'WebhookCreated':
      return `${who} created the webhook ${event.data.name}, which calls ${event.data.host}.`;
    case 'WebhookTestRequested':
      return `${who} sent a test to the webhook.`;
    case 'WebhookSecretReplaced':
      return `${who} replaced the webhook's secret. The former one also signs until ${moment(event.data.overlapEndsAt)}.`;
    case 'WebhookPaused':
      return `The webhook was paused: ${event.data.reason === 'gone' ? 'its receiver answered 410 Gone' : 'it had failed for five days'}.`;
    case 'WebhookResumed':
      return `${who} resumed the webhook.`;
    case 'WebhookSignalSkipped':
      return `${who} had the webhook skip the signal ${event.data.signalId}.`;
    case 'WebhookReplayRequested':
      return `${who} had the webhook replay the signals since ${moment(event.data.since)}.`;
    case 'WebhookRemoved':
      return `${who} removed the webhook.`;

    case 'MailSent':
      return `${notification(event.data)} was sent.`;
    case 'MailRefused':
      return `${notification(event.data)} was refused by the mail server.`;
    case 'MailDeferred':
      return `${notification(event.data)} has to wait. ${explainFailure(event.data.failure)}`;
    case 'MailResendRequested':
      return `${notification(event.data)} is to be sent again, on the order of ${who}.`;
    case 'MailDropped':
      return `${notification(event.data)} was not sent: ${event.data.reason === 'superseded' ? 'it was out of date' : 'there was no address'}.`;
    case 'InstallationCreated':
      return 'The service started for the first time.';
    case 'MasterKeyRotated':
      return `${who} rotated the master key.`;
    case 'LogKeysRotated':
      return `${who} rotated the keys that seal events and sign checkpoints.`;
    case 'AnnexMade':
      return `${who} made an annex, with notes and the access record, for the export of ${counted(event.data.count, 'event')}.`;
    case 'BackupTaken':
      return `A note in the data folder said that ${event.data.takenBy} took a backup of ${counted(event.data.events, 'event')} at ${moment(event.data.takenAt)}.`;
    case 'BackupRestored':
      return `${who} restored the ${event.data.damaged ? 'damaged ' : ''}backup of ${moment(event.data.takenAt)}, which undid whatever came after it.`;
    case 'CheckpointSigned':
      return `A checkpoint over the first ${counted(event.data.count, 'event')} was signed${event.actor.kind === 'service' ? '' : ` for an export by ${who}`}.`;
    case 'IntegrityAlarmRaised':
      return `The service found the log tampered with at ${event.data.stream}, revision ${event.data.revision}.`;
  }
}
