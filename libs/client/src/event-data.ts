// Generated from the domain's events by `npm run openapi:types`. Do not edit.

import type { Policy } from './types';

/** The `data` of each type of event. */
export interface EventData {
  AccessReinstated: {
    noteId: null | string;
    systems: null | string[];
    byImport?: true;
  };
  AccessSuspended: {
    noteId: string;
    systems: null | string[];
    byImport?: true;
  };
  AccountDatesSet: {
    startsAt: null | string;
    endsAt: null | string;
  };
  AccountEnded: {
    endsAt: string;
  };
  AccountErased: Record<string, unknown>;
  AccountRegistered: {
    accountName: string;
    personId: string;
    contactId: string;
    supervisor: null | string;
    entryUuid?: string;
  };
  AccountStarted: {
    startsAt: string;
  };
  AnnexMade: {
    count: number;
    digest: string;
    from: null | string;
    to: null | string;
  };
  AssistedResetPerformed: {
    hashId: string;
    copyId: string;
    expiresAt: string;
    policyVersion: number;
    keeps?: ('password' | 'second-factor' | 'security-answers')[];
    proof: {
      type: 'challenge';
    } | {
      type: 'photo-id';
      noteId: string;
    } | {
      type: 'supervisor';
      supervisor: string;
    };
    onBehalfOf: null | {
      accountName: string;
    } | {
      noteId: string;
    };
    contactId: string;
    endsAnswers?: true;
  };
  AttemptFailed: {
    secret: 'password' | 'second-factor' | 'security-answers';
    source?: string;
    linkId?: string;
    policyVersion: number;
  };
  BackupRestored: {
    takenAt: string;
    events: number;
    digest: string;
    damaged: boolean;
  };
  BackupTaken: {
    takenAt: string;
    events: number;
    digest: string;
    takenBy: string;
  };
  CheckpointSigned: {
    installationId: string;
    count: number;
    digest: string;
    signedAt: string;
    signature: string;
  };
  ClientAddressRangesSet: {
    addressRanges: null | string[];
  };
  ClientCreated: {
    id: string;
    name: string;
    roles: ('admin' | 'auditor' | 'directory' | 'helpdesk' | 'provisioner' | 'security' | 'subscriber' | 'system-owner' | 'verifier' | 'viewer')[];
    addressRanges: null | string[];
    system?: string;
    keyId: string;
    tellsSecurity?: true;
  };
  ClientRevoked: Record<string, unknown>;
  CompromiseReported: {
    noteId: string;
    revoked: boolean;
    supervisor: null | string;
    contactId: string;
    endsAnswers?: true;
    keysMade?: {
      client: string;
      name: string;
    }[];
    lateFactors?: ('authenticator' | 'passkey')[];
    unlocks?: string;
  };
  ContactChanged: {
    contactId: string;
    formerContactId: string;
    moved?: {
      link: 'gone' | 'link' | 'other';
      other: 'gone' | 'link' | 'other';
    };
    linkId?: string;
    byImport?: true;
  };
  EndReminderDue: {
    endsAt: string;
    policyVersion: number;
  };
  ExpiryReminderDue: {
    days: number;
    expiresAt: string;
    system?: string;
    policyVersion: number;
  };
  FailuresCleared: {
    secret?: 'password' | 'second-factor' | 'security-answers';
    source?: string;
  };
  FailuresSpread: {
    accounts: number;
    policyVersion: number;
  };
  GroupClosed: Record<string, unknown>;
  GroupCreated: {
    name: string;
    noteId: string;
    members: string[];
  };
  GroupMemberAdded: {
    accountName: string;
  };
  GroupMemberRemoved: {
    accountName: string;
  };
  GroupPasswordCollected: {
    accountName: string;
    copyId: string;
  };
  GroupPasswordGenerated: {
    reason: 'created' | 'expired' | 'member-compromised' | 'member-ended' | 'member-erased' | 'member-left' | 'member-suspended' | 'requested';
    hashId: string;
    copyId: string;
    expiresAt: null | string;
    members: string[];
    policyVersion: number;
  };
  ImportedPasswordFellShort: {
    graceEndsAt: string;
    policyVersion: number;
  };
  InitialPasswordIssued: {
    hashId: string;
    copyId: string;
    expiresAt: string;
    policyVersion: number;
    byImport?: true;
  };
  InstallationCreated: {
    installationId: string;
    publicKey: string;
  };
  IntegrityAlarmRaised: {
    stream: string;
    revision: number;
    fault: 'chain' | 'checkpoint' | 'seal';
  };
  IssuedCopyDiscarded: {
    copyId: string;
  };
  IssuedPasswordCollected: {
    copyId: string;
  };
  IssuedPasswordDiscarded: Record<string, unknown>;
  IssuedPasswordUsed: {
    kind: 'initial' | 'temporary';
  };
  LockImposed: {
    secret?: 'password' | 'second-factor' | 'security-answers';
    source?: string;
    until: string;
    tellsOwner?: true;
    policyVersion: number;
  };
  LockLifted: {
    keeps?: ('password' | 'second-factor' | 'security-answers')[];
    codes?: true;
  };
  LogKeysRotated: {
    installationId: string;
    publicKey: string;
    signature: string;
  };
  MailDeferred: {
    causeId: string;
    kind: 'address-link' | 'admin-key-alert' | 'change-notice' | 'claim-link' | 'compromise-owner' | 'compromise-security' | 'compromise-supervisor' | 'contact-notice' | 'end-reminder' | 'expired-notice' | 'expiry-reminder' | 'factor-notice' | 'group-notice' | 'import-notice' | 'integrity-alarm' | 'lock-notice' | 'questions-notice' | 'recovery-declined' | 'recovery-link' | 'requirements-notice' | 'reset-notice' | 'spread-alert' | 'webhook-alert';
    accountName: null | string;
    copy: number;
    copies: number;
    failure: {
      problem: 'connection-lost' | 'declined' | 'greeting' | 'limit' | 'mailbox-full' | 'not-written' | 'recipient' | 'relay' | 'sender' | 'sign-in' | 'smtputf8' | 'timeout' | 'tls' | 'unreachable';
      affects: 'all-mail' | 'this-mail';
      replyCode?: string;
      errorCode?: string;
    };
  };
  MailDropped: {
    causeId: string;
    kind: 'address-link' | 'admin-key-alert' | 'change-notice' | 'claim-link' | 'compromise-owner' | 'compromise-security' | 'compromise-supervisor' | 'contact-notice' | 'end-reminder' | 'expired-notice' | 'expiry-reminder' | 'factor-notice' | 'group-notice' | 'import-notice' | 'integrity-alarm' | 'lock-notice' | 'questions-notice' | 'recovery-declined' | 'recovery-link' | 'requirements-notice' | 'reset-notice' | 'spread-alert' | 'webhook-alert';
    accountName: null | string;
    reason: 'no-recipient' | 'superseded';
  };
  MailRefused: {
    causeId: string;
    kind: 'address-link' | 'admin-key-alert' | 'change-notice' | 'claim-link' | 'compromise-owner' | 'compromise-security' | 'compromise-supervisor' | 'contact-notice' | 'end-reminder' | 'expired-notice' | 'expiry-reminder' | 'factor-notice' | 'group-notice' | 'import-notice' | 'integrity-alarm' | 'lock-notice' | 'questions-notice' | 'recovery-declined' | 'recovery-link' | 'requirements-notice' | 'reset-notice' | 'spread-alert' | 'webhook-alert';
    accountName: null | string;
    copy: number;
    copies: number;
    failure?: {
      problem: 'connection-lost' | 'declined' | 'greeting' | 'limit' | 'mailbox-full' | 'not-written' | 'recipient' | 'relay' | 'sender' | 'sign-in' | 'smtputf8' | 'timeout' | 'tls' | 'unreachable';
      affects: 'all-mail' | 'this-mail';
      replyCode?: string;
      errorCode?: string;
    };
    retried?: true;
  };
  MailResendRequested: {
    causeId: string;
    kind: 'address-link' | 'admin-key-alert' | 'change-notice' | 'claim-link' | 'compromise-owner' | 'compromise-security' | 'compromise-supervisor' | 'contact-notice' | 'end-reminder' | 'expired-notice' | 'expiry-reminder' | 'factor-notice' | 'group-notice' | 'import-notice' | 'integrity-alarm' | 'lock-notice' | 'questions-notice' | 'recovery-declined' | 'recovery-link' | 'requirements-notice' | 'reset-notice' | 'spread-alert' | 'webhook-alert';
    accountName: null | string;
    contactId: null | string;
  };
  MailSent: {
    causeId: string;
    kind: 'address-link' | 'admin-key-alert' | 'change-notice' | 'claim-link' | 'compromise-owner' | 'compromise-security' | 'compromise-supervisor' | 'contact-notice' | 'end-reminder' | 'expired-notice' | 'expiry-reminder' | 'factor-notice' | 'group-notice' | 'import-notice' | 'integrity-alarm' | 'lock-notice' | 'questions-notice' | 'recovery-declined' | 'recovery-link' | 'requirements-notice' | 'reset-notice' | 'spread-alert' | 'webhook-alert';
    accountName: null | string;
    copy: number;
    copies: number;
    transport?: 'file' | 'smtp';
  };
  MasterKeyRotated: {
    masterKeyId: string;
  };
  PasswordChangeDemanded: {
    cause: 'import' | 'standard';
    policyVersion: number;
  };
  PasswordChanged: {
    hashId: string;
    reason: 'demanded' | 'expired' | 'issued' | 'recovered' | 'voluntary';
    recovery: null | {
      linkId: string;
      answered: boolean;
    };
    demanded: boolean;
    expiresAt: null | string;
    systemMaxAgeDays: null | number;
    historySize: number;
    afterOwnReport?: true;
    contactId: string;
    policyVersion: number;
  };
  PasswordExpired: {
    kind: 'chosen' | 'initial' | 'temporary';
    expiresAt: string;
    tellsOwner: boolean;
    policyVersion: number;
  };
  PasswordImported: {
    hashId: string;
    earlierHashIds: string[];
    setAt: null | string;
    expiresAt: null | string;
    policyVersion: number;
  };
  PasswordRehashed: {
    hashId: string;
    formerHashId: string;
  };
  PersonalDetailsUpdated: {
    personId: string;
  };
  PoliciesAcknowledged: {
    textVersion: number;
    policyVersion: number;
  };
  PolicyAdopted: {
    version: number;
    policy: Partial<Policy>;
    reachesExistingFrom: null | string;
  };
  PolicyAmended: {
    version: number;
    policy: Partial<Policy>;
    reachesExistingFrom: null | string;
  };
  RecoveryAddressProposed: {
    linkId: string;
    expiresAt: string;
  };
  RecoveryAddressWithdrawn: {
    contactId: string;
    formerContactId: string;
  };
  RecoveryCodeUsed: {
    codesId: string;
    index: number;
    contactId: string;
  };
  RecoveryCodesIssued: {
    codesId: string;
    count: number;
    renewed: boolean;
    contactId: string;
  };
  RecoveryCodesRevoked: {
    codesId: string;
  };
  RecoveryDeclined: {
    obstacle: 'no-chosen-password' | 'no-questions' | 'privileged' | 'suspended' | 'too-many-links' | 'unconfirmed-address';
    contactId: string;
  };
  RecoveryLinkEnded: {
    linkId: string;
    policyVersion: number;
  };
  RecoveryRequested: {
    linkId: string;
    expiresAt: string;
    policyVersion: number;
  };
  ReleaseStarted: {
    release: number;
  };
  RequirementsNoticeDue: {
    system: string;
    policyVersion: number;
  };
  SecondFactorAdded: {
    factorId: string;
    kind: 'authenticator' | 'passkey';
    contactId: string;
  };
  SecondFactorRemoved: {
    factorId: string;
    kind: 'authenticator' | 'passkey';
    cause: 'owner' | 'revocation';
    contactId: string;
  };
  SecondFactorReset: {
    proof: null | {
      type: 'challenge';
    } | {
      type: 'photo-id';
      noteId: string;
    } | {
      type: 'supervisor';
      supervisor: string;
    };
    onBehalfOf: null | {
      accountName: string;
    } | {
      noteId: string;
    };
    contactId: string;
  };
  SecurityQuestionsSet: {
    questionsId: string;
    count: number;
    updated: boolean;
    contactId: string;
    policyVersion: number;
  };
  StaffRolesAssigned: {
    roles: ('admin' | 'auditor' | 'directory' | 'helpdesk' | 'provisioner' | 'security' | 'subscriber' | 'system-owner' | 'verifier' | 'viewer')[];
  };
  StaffSignedIn: {
    secondFactor: boolean;
  };
  SupervisorChanged: {
    supervisor: null | string;
  };
  SystemAccessGranted: {
    system: string;
  };
  SystemAccessWithdrawn: {
    system: string;
  };
  SystemOwnerChanged: {
    owner: {
      kind: 'client' | 'person';
      name: string;
    };
  };
  SystemRegistered: {
    name: string;
    owner: {
      kind: 'client' | 'person';
      name: string;
    };
  };
  SystemRequirementsSet: {
    requirements: {
      minLength?: number;
      minGroups?: number;
      maxAgeDays?: number;
      secondFactor?: boolean;
    };
    policyVersion: number;
  };
  WebhookCreated: {
    name: string;
    host: string;
    types: ('access.granted' | 'access.withdrawn' | 'account.ended' | 'account.erased' | 'account.locked' | 'account.registered' | 'account.reinstated' | 'account.started' | 'account.suspended' | 'account.updated' | 'password.changed' | 'password.compromised' | 'password.expired' | 'password.issued' | 'password.reset' | 'second-factor.changed')[] | null;
    urlId: string;
    secretId: string;
    progressId: string;
  };
  WebhookPaused: {
    reason: 'failing' | 'gone';
  };
  WebhookRemoved: Record<string, unknown>;
  WebhookReplayRequested: {
    since: string;
    cursor: string;
  };
  WebhookResumed: Record<string, unknown>;
  WebhookSecretReplaced: {
    secretId: string;
    overlapEndsAt: string;
  };
  WebhookSignalSkipped: {
    signalId: string;
    cursor: string;
  };
  WebhookTestRequested: {
    messageId: string;
  };
}
