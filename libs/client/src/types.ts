// Generated from the OpenAPI document by `npm run openapi:types`. Do not edit.

/** An RFC 3339 time in UTC. A request may give any offset, or a date alone. */
export type Instant = string;

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export interface AccessGrantedSignal {
  id: string;
  type: 'access.granted';
  timestamp: Instant;
  data: {
    accountName: string;
    system: string;
  };
  cursor: string;
}

export interface AccessPage {
  items: AccessRow[];
  next: string | null;
  reachesFrom: Instant;
}

export interface AccessRow {
  occurredAt: Instant;
  action: string;
  result: string;
  caller: string;
  system: string | null;
  address: string | null;
  accountName: string | null;
  callerKind: 'client' | 'person' | 'operator' | 'service' | 'anonymous';
  callerId?: string;
  passwordRight?: boolean;
  group?: string;
  request?: string;
  lost?: number;
}

export interface AccessWithdrawnSignal {
  id: string;
  type: 'access.withdrawn';
  timestamp: Instant;
  data: {
    accountName: string;
    system: string;
  };
  cursor: string;
}

export interface Account {
  accountName: string;
  standing: 'open' | 'not-started' | 'ended' | 'suspended';
  suspended: boolean;
  locked: boolean;
  startsAt: Instant | null;
  endsAt: Instant | null;
  secondFactors: ('authenticator' | 'passkey')[];
  erased: boolean;
  suspendedSystems: string[];
  lockedUntil: Instant | null;
  locks: Lock[];
  issuedToFormerAddress: boolean;
  roles: string[];
  supervisor: string | null;
  systems: string[];
  hasSecurityQuestions: boolean;
  password: {
    state: PasswordState;
    setAt: Instant | null;
    expiresAt: Instant | null;
    historyCount: number;
    historySetAt: (Instant | null)[];
    changeAllowedAt: Instant | null;
    awaitingCollection: boolean;
  };
}

export interface AccountChanges {
  email?: string;
  givenName?: string | null;
  familyName?: string | null;
  recoveryEmail?: string | null;
  supervisor?: string | null;
  publicFacts?: readonly string[] | null;
  locale?: Locale | null;
  startsAt?: string | null;
  endsAt?: string | null;
  posix?: PosixBody | null;
}

export interface AccountDetails {
  accountName: string;
  email: string;
  recoveryEmail?: string;
  givenName?: string;
  familyName?: string;
  publicFacts?: readonly string[];
  locale?: Locale;
  posix?: {
    uidNumber: number;
    gidNumber: number;
    homeDirectory: string;
    loginShell?: string;
  };
  securityQuestions: string[];
}

export interface AccountEndedSignal {
  id: string;
  type: 'account.ended';
  timestamp: Instant;
  data: {
    accountName: string;
    endsAt: Instant;
  };
  cursor: string;
}

export interface AccountErasedSignal {
  id: string;
  type: 'account.erased';
  timestamp: Instant;
  data: AccountName;
  cursor: string;
}

export interface AccountLockedSignal {
  id: string;
  type: 'account.locked';
  timestamp: Instant;
  data: {
    accountName: string;
    secret: 'password' | 'security-answers' | 'second-factor';
    everySource: boolean;
    until: Instant;
  };
  cursor: string;
}

export interface AccountName {
  accountName: string;
}

export interface AccountRegisteredSignal {
  id: string;
  type: 'account.registered';
  timestamp: Instant;
  data: AccountName;
  cursor: string;
}

export interface AccountReinstatedSignal {
  id: string;
  type: 'account.reinstated';
  timestamp: Instant;
  data: {
    accountName: string;
    systems: string[] | null;
  };
  cursor: string;
}

export interface AccountStartedSignal {
  id: string;
  type: 'account.started';
  timestamp: Instant;
  data: {
    accountName: string;
    startsAt: Instant;
  };
  cursor: string;
}

export interface AccountSummary {
  accountName: string;
  standing: 'open' | 'not-started' | 'ended' | 'suspended';
  suspended: boolean;
  locked: boolean;
  startsAt: Instant | null;
  endsAt: Instant | null;
  secondFactors: ('authenticator' | 'passkey')[];
  password: {
    state: PasswordState;
    setAt: Instant | null;
    expiresAt: Instant | null;
    historyCount: number;
    historySetAt: (Instant | null)[];
  };
}

export interface AccountSuspendedSignal {
  id: string;
  type: 'account.suspended';
  timestamp: Instant;
  data: {
    accountName: string;
    systems: string[] | null;
  };
  cursor: string;
}

export interface AccountUpdatedSignal {
  id: string;
  type: 'account.updated';
  timestamp: Instant;
  data: {
    accountName: string;
    changed: 'details' | 'contact' | 'supervisor' | 'dates';
  };
  cursor: string;
}

export interface AccountUse {
  accountName: string;
  lastUsedAt: Instant | null;
  failures: Sources;
}

export interface AccountsQuery {
  limit?: number;
  cursor?: string;
  /** A mail address, or whole words of a name. */
  search?: string;
  standing?: 'open' | 'not-started' | 'ended' | 'suspended';
  /** Its standing is open or suspended. */
  withinDates?: boolean;
  /** Has an authenticator or a passkey. */
  secondFactor?: boolean;
  state?: PasswordState;
  expiresBefore?: string;
  expiresAfter?: string;
  /** Expires no later than this. */
  expiresBy?: string;
  /** Expires before the account ends. */
  expiresBeforeEnd?: boolean;
  /** The start of the account name. */
  prefix?: string;
  locked?: boolean;
  /** Suspended from all access. */
  suspended?: boolean;
  /** Suspended from this system by name. */
  suspendedFrom?: string;
  /** Reported, with no new password since. */
  compromised?: boolean;
  /** Past its end date. */
  ended?: boolean;
  role?: Role;
  /** Only accounts with access to this system. */
  system?: string;
}

export interface Actor {
  kind: 'client' | 'person' | 'operator' | 'service' | 'anonymous';
  name: string;
  id?: string;
  roles?: Role[];
}

export interface AddressRangesBody {
  /** Null: any address. */
  addressRanges: readonly string[] | null;
}

export interface Administrators {
  people: {
    accountName: string;
    canSignIn: boolean;
  }[];
  keys: {
    id: string;
    name: string;
  }[];
}

export interface Adoption {
  total: number;
  enrolled: number;
}

export interface Amendment {
  /** Applied before `changes`. */
  preset?: PresetName;
  changes?: PolicyChanges;
  /** Whether it governs passwords that are already set. */
  reachesExisting: boolean;
  /** From when it does. Left out or past: now. */
  reachesExistingFrom?: string;
  dryRun?: boolean;
}

export interface AmendmentOutcome {
  version: number;
  policy: Policy;
  reachesExistingFrom: Instant | null;
  adoptedAt: Instant;
  adoptedBy: string;
  textVersion: number;
  dryRun: boolean;
  affected: {
    accounts: number;
    expiriesMoved: number;
    expiringAtOnce: number;
  };
}

export interface ApiClient {
  id: string;
  name: string;
  roles: Role[];
  system?: string;
  addressRanges: string[] | null;
  revoked: boolean;
  lastUsedAt: Instant | null;
}

export interface AssistedResetBody {
  proof: Proof;
  onBehalfOf?: string;
}

export interface AuthenticatorSetUp {
  secret: string;
  uri: string;
}

export interface ChangePasswordBody {
  currentPassword: string;
  newPassword: string;
}

export interface Checkpoint {
  installationId: string;
  count: number;
  digest: string;
  signedAt: Instant;
  signature: string;
}

export interface ChoosePasswordBody {
  newPassword: string;
  currentPassword?: string;
}

export interface CodeBody {
  code: string;
}

export interface CollectedPassword {
  accountName: string;
  password: string;
  expiresAt: Instant | null;
}

export interface Compromise {
  reason: string;
  revoke?: boolean;
}

export interface CompromiseOutcome {
  accountName: string;
  outcome: 'reported' | 'not-found' | 'closed' | 'failed';
  keysMade?: KeyMade[];
  lateFactors?: ('authenticator' | 'passkey')[];
}

export interface CompromisesBody {
  reason: string;
  revoke?: boolean;
  accountNames: readonly string[];
}

export interface CreateGroupAnswer {
  name: string;
}

export interface CreatedApiClient {
  id: string;
  name: string;
  roles: Role[];
  system?: string;
  /** Shown once. */
  key: string;
  warnings: Warning[];
}

export interface CreatedWebhook {
  id: string;
  /** Shown once. */
  secret: string;
}

export interface Credentials {
  accountName: string;
  password: string;
  /** From the authenticator app, or a recovery code. */
  code?: string;
}

export interface Dashboard {
  generatedAt: Instant;
  accounts: {
    total: number;
    byState: {
      none: number;
      initial: number;
      temporary: number;
      active: number;
      expired: number;
      'change-required': number;
      revoked: number;
      'not-started': number;
      ended: number;
    };
    byStanding: {
      open: number;
      'not-started': number;
      ended: number;
      suspended: number;
    };
    locked: number;
    suspended: number;
    withSecondFactor: number;
  };
  secondFactors: {
    staff: Adoption;
    everyone: Adoption;
  };
  upcomingExpiries: {
    from: Instant;
    to: Instant;
    count: number;
  }[];
  resets: {
    from: Instant;
    byDay: {
      day: string;
      count: number;
    }[];
    byKind: {
      kind: string;
      count: number;
    }[];
    byProof: {
      proof: string;
      count: number;
    }[];
    byOperator: {
      operator: string;
      count: number;
    }[];
  };
  mail: {
    waiting: number;
    refused: number;
    lastRefused: {
      occurredAt: Instant;
      kind: string;
      accountName: string | null;
    }[];
  };
  damagedStreams: string[];
  projectionLagSeconds: number;
}

export interface DownloadAccountsQuery {
  /** A mail address, or whole words of a name. */
  search?: string;
  standing?: 'open' | 'not-started' | 'ended' | 'suspended';
  /** Its standing is open or suspended. */
  withinDates?: boolean;
  /** Has an authenticator or a passkey. */
  secondFactor?: boolean;
  state?: PasswordState;
  expiresBefore?: string;
  expiresAfter?: string;
  /** Expires no later than this. */
  expiresBy?: string;
  /** Expires before the account ends. */
  expiresBeforeEnd?: boolean;
  /** The start of the account name. */
  prefix?: string;
  locked?: boolean;
  /** Suspended from all access. */
  suspended?: boolean;
  /** Suspended from this system by name. */
  suspendedFrom?: string;
  /** Reported, with no new password since. */
  compromised?: boolean;
  /** Past its end date. */
  ended?: boolean;
  role?: Role;
  /** Only accounts with access to this system. */
  system?: string;
}

export interface DownloadTrendsQuery {
  /** The default is the first event. */
  from?: string;
  /** Exclusive; a date alone takes in that whole day. The default is now. */
  to?: string;
  /** The default is a day. */
  step?: 'day' | 'week' | 'month';
  /** The default is the installation's. */
  timeZone?: string;
}

export interface Expiry {
  expiresAt: Instant | null;
}

export interface ExportAnnexQuery {
  from?: string;
  /** Exclusive; a date alone takes in that whole day. */
  to?: string;
  /** The signature of the export's checkpoint, URL-encoded. By default, that of the caller's latest export. */
  checkpoint?: string;
}

export interface FollowEventsQuery {
  /** Where to begin without a Last-Event-ID. By default, now. */
  from?: 'now' | 'start';
}

export interface FollowSignalsQuery {
  /** Where to begin without a Last-Event-ID. By default, now. */
  from?: 'now' | 'start';
  /** Only these types. Repeat the parameter for each. */
  type?: readonly SignalType[];
}

export interface GetAccountQuery {
  asOf?: string;
}

export interface GetAccountUseQuery {
  from?: string;
}

export interface GetHistoryWindowItem {
  setAt: Instant | null;
}

export type GetHistoryWindowQuery = PageQuery;

export interface GetNoteAnswer {
  text: string;
}

export interface GetPolicyPresetsAnswer {
  anu: Policy;
  nist: Policy;
}

export type GetTimelineQuery = PageQuery;

export interface Group {
  name: string;
  justification: string;
  members: {
    accountName: string;
    collected: boolean;
  }[];
  password: {
    setAt: Instant | null;
    expiresAt: Instant | null;
  };
}

export interface GroupCollectionBody {
  currentPassword: string;
}

export interface GroupCopy {
  group: string;
  /** Shown once. */
  password: string;
  expiresAt: Instant | null;
}

export interface GroupVerificationBody {
  password: string;
}

export interface Import {
  accounts: readonly ImportedAccount[];
  dryRun?: boolean;
  /** For accounts that have no password. */
  issueInitialPasswords?: boolean;
  /** Bring existing accounts in line with their rows. */
  update?: boolean;
  /** Update the accounts that hold a staff role too. */
  updatePrivileged?: boolean;
  /** A row that lacks one of these says that there is none. Any other stays as it is. */
  covers?: readonly ('givenName' | 'familyName' | 'recoveryEmail' | 'supervisor' | 'publicFacts' | 'startsAt' | 'endsAt' | 'suspended')[];
  /** Deleted at the source. None is created, and an update suspends those that exist. */
  closedNames?: readonly string[];
}

export interface ImportAccountsAnswer {
  items: ImportOutcome[];
  closed?: ImportComparison[];
}

export interface ImportComparison {
  detail?: string;
  differences?: ('email' | 'recoveryEmail' | 'givenName' | 'familyName' | 'publicFacts' | 'locale' | 'posix' | 'supervisor' | 'startsAt' | 'endsAt' | 'suspended' | 'passwordHash' | 'entryUuid')[];
  updated?: ('email' | 'recoveryEmail' | 'givenName' | 'familyName' | 'publicFacts' | 'locale' | 'posix' | 'supervisor' | 'startsAt' | 'endsAt' | 'suspended' | 'passwordHash' | 'entryUuid')[];
  shuts?: boolean;
  leftOpen?: boolean;
}

export interface ImportOutcome {
  outcome: 'imported' | 'exists' | 'refused';
  field?: string;
  detail?: string;
  differences?: ('email' | 'recoveryEmail' | 'givenName' | 'familyName' | 'publicFacts' | 'locale' | 'posix' | 'supervisor' | 'startsAt' | 'endsAt' | 'suspended' | 'passwordHash' | 'entryUuid')[];
  updated?: ('email' | 'recoveryEmail' | 'givenName' | 'familyName' | 'publicFacts' | 'locale' | 'posix' | 'supervisor' | 'startsAt' | 'endsAt' | 'suspended' | 'passwordHash' | 'entryUuid')[];
  shuts?: boolean;
  leftOpen?: boolean;
}

export interface ImportedAccount {
  accountName: string;
  email: string;
  givenName?: string;
  familyName?: string;
  recoveryEmail?: string;
  supervisor?: string;
  publicFacts?: readonly string[];
  locale?: Locale;
  startsAt?: string;
  endsAt?: string;
  posix?: PosixBody;
  /** What LDAP clients know the person by. */
  entryUuid?: string;
  passwordHash?: string;
  passwordChangedAt?: string;
  /** Counts if it is before the policy's expiry. */
  passwordExpiresAt?: string;
  /** Newest first. */
  previousPasswordHashes?: readonly string[];
  suspended?: boolean;
  changeRequired?: boolean;
}

export interface KeyMade {
  client: string;
  name: string;
}

export interface LastUse {
  accountName: string;
  lastUsedAt: Instant | null;
}

export interface LinesBody {
  lines: readonly string[];
  split?: boolean;
}

export interface ListAccessQuery {
  limit?: number;
  cursor?: string;
  from?: string;
  /** Exclusive; a date alone takes in that whole day. */
  to?: string;
  account?: string;
  /** The name of a client or a person. */
  caller?: string;
  action?: 'verification' | 'sign-in' | 'read' | 'refusal' | 'loss';
  result?: string;
  system?: string;
  order?: 'oldest' | 'newest';
}

export type ListAccountEventsQuery = PageQuery;

export type ListAccountMailQuery = PageQuery;

export interface ListClientsQuery {
  limit?: number;
  cursor?: string;
  /** Only clients that are dormant since then. */
  unusedSince?: string;
}

export interface ListDormantAccountsQuery {
  limit?: number;
  cursor?: string;
  unusedSince: string;
}

export interface ListEventsQuery {
  limit?: number;
  cursor?: string;
  from?: string;
  /** Exclusive; a date alone takes in that whole day. */
  to?: string;
  type?: 'AccountRegistered' | 'AccountDatesSet' | 'PersonalDetailsUpdated' | 'ContactChanged' | 'RecoveryAddressProposed' | 'RecoveryAddressWithdrawn' | 'SupervisorChanged' | 'StaffRolesAssigned' | 'AccountErased' | 'PasswordImported' | 'InitialPasswordIssued' | 'AssistedResetPerformed' | 'IssuedPasswordCollected' | 'IssuedPasswordUsed' | 'IssuedCopyDiscarded' | 'IssuedPasswordDiscarded' | 'StaffSignedIn' | 'PoliciesAcknowledged' | 'SecurityQuestionsSet' | 'PasswordChanged' | 'PasswordRehashed' | 'PasswordChangeDemanded' | 'ImportedPasswordFellShort' | 'ExpiryReminderDue' | 'RecoveryRequested' | 'RecoveryDeclined' | 'RecoveryLinkEnded' | 'LockLifted' | 'CompromiseReported' | 'AccessSuspended' | 'AccessReinstated' | 'SystemAccessGranted' | 'SystemAccessWithdrawn' | 'RequirementsNoticeDue' | 'AttemptFailed' | 'LockImposed' | 'FailuresCleared' | 'SecondFactorAdded' | 'SecondFactorRemoved' | 'SecondFactorReset' | 'RecoveryCodesIssued' | 'RecoveryCodeUsed' | 'RecoveryCodesRevoked' | 'PasswordExpired' | 'AccountStarted' | 'AccountEnded' | 'EndReminderDue' | 'IntegrityAlarmRaised' | 'BackupTaken' | 'BackupRestored' | 'CheckpointSigned' | 'ClientCreated' | 'FailuresSpread' | 'ClientAddressRangesSet' | 'ClientRevoked' | 'GroupCreated' | 'GroupMemberAdded' | 'GroupMemberRemoved' | 'GroupPasswordGenerated' | 'GroupPasswordCollected' | 'GroupClosed' | 'InstallationCreated' | 'ReleaseStarted' | 'MasterKeyRotated' | 'LogKeysRotated' | 'AnnexMade' | 'MailSent' | 'MailDeferred' | 'MailRefused' | 'MailDropped' | 'MailResendRequested' | 'PolicyAdopted' | 'PolicyAmended' | 'SystemRegistered' | 'SystemOwnerChanged' | 'SystemRequirementsSet' | 'WebhookCreated' | 'WebhookTestRequested' | 'WebhookSecretReplaced' | 'WebhookPaused' | 'WebhookResumed' | 'WebhookSignalSkipped' | 'WebhookReplayRequested' | 'WebhookRemoved';
  /** A name, or the id of a client. */
  actor?: string;
}

export type ListGroupsQuery = PageQuery;

export interface ListMailQuery {
  limit?: number;
  cursor?: string;
  status: 'waiting' | 'refused';
}

export interface ListOwnGroupsItem {
  name: string;
  collected: boolean;
}

export type ListOwnGroupsQuery = PageQuery;

export type ListOwnSessionsQuery = PageQuery;

export type ListOwnSignInsQuery = PageQuery;

export interface ListPasswordUsesQuery {
  from?: string;
}

export type ListPolicyVersionsQuery = PageQuery;

export interface ListResetsQuery {
  limit?: number;
  cursor?: string;
  from?: string;
  /** Exclusive; a date alone takes in that whole day. */
  to?: string;
  /** The zone of dates. The default is UTC. */
  timeZone?: string;
  account?: string;
  /** Who conducted it. */
  operator?: string;
  kind?: ResetKind;
  /** The type of the proof. */
  proof?: string;
  order?: 'oldest' | 'newest';
}

export interface ListSignalsQuery {
  limit?: number;
  cursor?: string;
  /** Only these types. Repeat the parameter for each. */
  type?: readonly SignalType[];
  /** Only signals of this time or later. */
  since?: string;
}

export type ListSystemAccountsItem = AccountName;

export type ListSystemAccountsQuery = PageQuery;

export type ListSystemsQuery = PageQuery;

export interface ListTrendsQuery {
  /** The default is the first event. */
  from?: string;
  /** Exclusive; a date alone takes in that whole day. The default is now. */
  to?: string;
  /** The default is a day. */
  step?: 'day' | 'week' | 'month';
  /** The default is the installation's. */
  timeZone?: string;
  limit?: number;
  cursor?: string;
}

export type ListWebhooksQuery = PageQuery;

export interface LiveAnswer {
  status: string;
}

export type Locale = 'en' | 'zh-Hans';

export interface Lock {
  secret: 'password' | 'security-answers' | 'second-factor';
  source: string | null;
  causedBy: string;
  until: Instant;
}

export interface LogEvent {
  id: string;
  stream: string;
  revision: number;
  position: number;
  cursor: string;
  type: string;
  version: number;
  occurredAt: Instant;
  actor: Actor;
  correlationId: string;
  data: Record<string, unknown>;
  previousHash: string | null;
  hash: string;
  keyId: string;
  mac: string;
}

export interface Mail {
  id: string;
  kind: string;
  accountName: string | null;
  causedAt: Instant;
  updatedAt: Instant;
  status: 'waiting' | 'sent' | 'refused' | 'dropped';
  copiesSent: number;
  copiesRefused: number;
  transport: 'smtp' | 'file' | null;
  failure: {
    problem: string;
    affects: 'this-mail' | 'all-mail';
    replyCode?: string;
    errorCode?: string;
  } | null;
  why: string | null;
  resendsLeft: number;
}

export interface NewAccount {
  accountName: string;
  email: string;
  givenName?: string;
  familyName?: string;
  recoveryEmail?: string;
  supervisor?: string;
  publicFacts?: readonly string[];
  locale?: Locale;
  startsAt?: string;
  endsAt?: string;
  posix?: PosixBody;
}

export interface NewApiClient {
  name: string;
  roles: readonly Role[];
  addressRanges?: readonly string[];
  /** Limits a subscriber to the accounts that have access to this system. */
  system?: string;
}

export interface NewGroup {
  name: string;
  /** Why no alternative to a shared password exists. */
  justification: string;
  members?: readonly string[];
}

export interface NewSystem {
  name: string;
  owner: SystemOwner;
  requirements?: Requirements;
}

export interface NewWebhook {
  name: string;
  /** Its host must be listed in PASSLEDGER_WEBHOOK_HOSTS. */
  url: string;
  /** By default, all. */
  types?: readonly SignalType[];
}

export interface OpenRecoveryLinkAnswer {
  accountName: string;
  questions: string[];
}

export interface OpenSession {
  id: string;
  current: boolean;
  openedAt: Instant;
  seenAt: Instant;
  address?: string;
  agent?: string;
}

export interface OwnCompromiseBody {
  reason: string;
}

export interface OwnSession {
  account: Account;
  pending: Step[];
  systemsRefusing: string[];
  acknowledgementText: string;
}

export interface OwnerProofBody {
  currentPassword: string;
  /** From the authenticator app, or a recovery code. */
  code?: string;
}

export interface PageQuery {
  limit?: number;
  cursor?: string;
}

export interface PasswordChangedSignal {
  id: string;
  type: 'password.changed';
  timestamp: Instant;
  data: {
    accountName: string;
    expiresAt: Instant | null;
  };
  cursor: string;
}

export interface PasswordCheck {
  acceptable: boolean;
  violations: Violation[];
  minLength: number;
  minGroups: number;
}

export interface PasswordCheckBody {
  password: string;
  accountName?: string;
}

export interface PasswordCompromisedSignal {
  id: string;
  type: 'password.compromised';
  timestamp: Instant;
  data: {
    accountName: string;
    revoked: boolean;
  };
  cursor: string;
}

export interface PasswordExpiredSignal {
  id: string;
  type: 'password.expired';
  timestamp: Instant;
  data: {
    accountName: string;
    kind: 'initial' | 'temporary' | 'chosen';
    expiresAt: Instant;
  };
  cursor: string;
}

export interface PasswordIssuedSignal {
  id: string;
  type: 'password.issued';
  timestamp: Instant;
  data: {
    accountName: string;
    expiresAt: Instant;
  };
  cursor: string;
}

export interface PasswordResetSignal {
  id: string;
  type: 'password.reset';
  timestamp: Instant;
  data: {
    accountName: string;
    kind: 'assisted' | 'self-service';
    expiresAt: Instant | null;
  };
  cursor: string;
}

export type PasswordState = 'none' | 'initial' | 'temporary' | 'active' | 'expired' | 'change-required' | 'revoked';

export interface Policy {
  organisationName: string;
  organisationWords: readonly string[];
  minLength: number;
  maxLength: number;
  minGroups: number;
  privilegedMinLength: number;
  generatedEntropyBits: number;
  initialPasswordDays: number;
  temporaryPasswordHours: number;
  minAgeHours: number;
  maxAgeDays: number | null;
  reminderDays: readonly number[];
  mailWhenExpired: boolean;
  endReminderDays: number | null;
  historySize: number;
  securityQuestions: number;
  lockAfterFailures: number;
  lockMinutes: number;
  lockAllAfterFailures: number;
  alertAfterAccounts: number;
  wrongAnswersPerLink: number;
  registrarMayReset: boolean;
  staffSecondFactor: boolean;
  helpContact: string | null;
  recoveryLinkMinutes: number;
  recoveryLinksPerDay: number;
  requirementsNoticeDays: number;
  importGraceDays: number;
  acknowledgementText: string;
  acknowledgementTextZh: string | null;
}

export interface PolicyChanges {
  organisationName?: string;
  organisationWords?: readonly string[];
  minLength?: number;
  maxLength?: number;
  minGroups?: number;
  privilegedMinLength?: number;
  generatedEntropyBits?: number;
  initialPasswordDays?: number;
  temporaryPasswordHours?: number;
  minAgeHours?: number;
  maxAgeDays?: number | null;
  reminderDays?: readonly number[];
  mailWhenExpired?: boolean;
  endReminderDays?: number | null;
  historySize?: number;
  securityQuestions?: number;
  lockAfterFailures?: number;
  lockMinutes?: number;
  lockAllAfterFailures?: number;
  alertAfterAccounts?: number;
  wrongAnswersPerLink?: number;
  registrarMayReset?: boolean;
  staffSecondFactor?: boolean;
  helpContact?: string | null;
  recoveryLinkMinutes?: number;
  recoveryLinksPerDay?: number;
  requirementsNoticeDays?: number;
  importGraceDays?: number;
  acknowledgementText?: string;
  acknowledgementTextZh?: string | null;
}

export interface PolicyVersion {
  version: number;
  policy: Policy;
  reachesExistingFrom: Instant | null;
  adoptedAt: Instant;
  adoptedBy: string;
  textVersion: number;
}

export interface PosixBody {
  uidNumber: number;
  gidNumber: number;
  homeDirectory: string;
  loginShell?: string;
}

export type PresetName = 'anu' | 'nist';

export interface PreviewStaffRolesAnswer {
  warnings: Warning[];
}

export interface Problem {
  type: string;
  title: string;
  status: number;
  code: ProblemCode;
  detail: string;
  field?: string;
  changeAllowedAt?: Instant;
  pending?: string[];
  violations?: Violation[];
  retryAfterSeconds?: number;
}

export type ProblemCode = 'invalid-request' | 'invalid-credentials' | 'locked' | 'second-factor-required' | 'forbidden' | 'proof-rejected' | 'suspended' | 'not-found' | 'request-timeout' | 'already-exists' | 'already-chosen' | 'already-collected' | 'chosen-passwords-only' | 'minimum-age' | 'steps-pending' | 'closed' | 'request-in-progress' | 'link-gone' | 'body-too-large' | 'unsupported-media-type' | 'password-refused' | 'invalid-requirement' | 'idempotency-key-reused' | 'rate-limited' | 'headers-too-large' | 'internal-error' | 'integrity-failure' | 'overloaded' | 'store-unavailable';

export type Proof = {
  type: 'photo-id';
  /** For photo-id: what was sighted. */
  reference: string;
} | {
  type: 'supervisor';
  /** For supervisor: their account name. */
  supervisor: string;
} | {
  type: 'challenge';
  /** For challenge: all of them. */
  answers: readonly QuestionAndAnswer[];
};

export interface PublicKey {
  publicKey: string;
  fingerprint: string;
  installationId: string;
}

export interface QuestionAndAnswer {
  question: string;
  answer: string;
}

export interface Readiness {
  shortcomings: Shortcoming[];
}

export interface ReadyAnswer {
  status: string;
}

export interface Recovery {
  token: string;
  answers?: readonly QuestionAndAnswer[];
  newPassword: string;
}

export interface RecoveryAddressBody {
  address: string;
  currentPassword?: string;
}

export interface RecoveryCodes {
  recoveryCodes: string[];
}

export type RecoveryRequestBody = AccountName;

export type RegisterAccountAnswer = AccountName;

export interface RegisterSystemAnswer {
  name: string;
}

export interface ReinstatementBody {
  reason?: string;
  /** Left out: every suspension. */
  systems?: readonly string[];
}

export interface ReplacedWebhookSecret {
  /** Shown once. */
  secret: string;
  overlapEndsAt: Instant;
}

export interface ReportCompromiseAnswer {
  accountName: string;
  keysMade?: KeyMade[];
  lateFactors?: ('authenticator' | 'passkey')[];
}

export interface ReportCompromisesAnswer {
  items: CompromiseOutcome[];
}

export interface ReportOwnCompromiseAnswer {
  accountName: string;
  keysMade?: KeyMade[];
  lateFactors?: ('authenticator' | 'passkey')[];
}

export interface Requirements {
  minLength?: number;
  minGroups?: number;
  maxAgeDays?: number;
  secondFactor?: boolean;
}

export interface RequirementsPreview {
  accounts: number;
  tooOld: number;
  withoutSecondFactor: number;
  shutOut: {
    atLeast: number;
    atMost: number;
  };
}

export interface ResendBody {
  /** The id of a listed mail. */
  id: string;
}

export interface ResendMailAnswer {
  id: string;
}

export interface Reset {
  eventId: string;
  occurredAt: Instant;
  accountName: string;
  kind: ResetKind;
  proof: {
    type: 'photo-id' | 'supervisor' | 'challenge' | 'mailed-link' | 'expired-password' | 'operator';
    supervisor?: string;
    noteId?: string;
  };
  conductedBy: string;
  conductedByKind: 'client' | 'person' | 'operator' | 'service' | 'anonymous';
  onBehalfOf: string | null;
}

export interface ResetFilter {
  from?: string;
  /** Exclusive; a date alone takes in that whole day. */
  to?: string;
  /** The zone of dates. The default is UTC. */
  timeZone?: string;
  account?: string;
  /** Who conducted it. */
  operator?: string;
  kind?: ResetKind;
  /** The type of the proof. */
  proof?: string;
  order?: 'oldest' | 'newest';
}

export type ResetKind = 'assisted' | 'self-service' | 'expired' | 'second-factor';

export interface ResolveAccountsAnswer {
  items: ResolvedLine[];
}

export interface ResolvedLine {
  line: number;
  text: string;
  outcome: 'found' | 'malformed' | 'not-found' | 'ambiguous' | 'closed' | 'damaged';
  accountName: string | null;
}

export type Role = 'admin' | 'provisioner' | 'helpdesk' | 'security' | 'system-owner' | 'verifier' | 'auditor' | 'viewer' | 'directory' | 'subscriber';

export interface SecondFactor {
  id: string;
  kind: 'authenticator' | 'passkey';
  name: string | null;
  addedAt: Instant;
  addedLately: boolean;
}

export interface SecondFactorChangedSignal {
  id: string;
  type: 'second-factor.changed';
  timestamp: Instant;
  data: {
    accountName: string;
    change: 'added' | 'removed' | 'reset';
  };
  cursor: string;
}

export interface SecondFactors {
  factors: SecondFactor[];
  recoveryCodesLeft: number;
}

export interface SecurityQuestionsBody {
  questions: readonly QuestionAndAnswer[];
  currentPassword?: string;
}

export interface Shortcoming {
  code: 'mail-to-files' | 'invalid-sender' | 'invalid-security-mailbox' | 'master-key-beside-data' | 'single-administrator' | 'no-staff-second-factor';
  message: string;
  remedy: string;
}

export interface SignInRow {
  occurredAt: Instant;
  action: string;
  result: string;
  caller: string;
  system: string | null;
  address: string | null;
}

export type Signal = AccountRegisteredSignal | AccountUpdatedSignal | AccountStartedSignal | AccountEndedSignal | AccountSuspendedSignal | AccountReinstatedSignal | AccountLockedSignal | AccountErasedSignal | PasswordIssuedSignal | PasswordChangedSignal | PasswordResetSignal | PasswordExpiredSignal | PasswordCompromisedSignal | SecondFactorChangedSignal | AccessGrantedSignal | AccessWithdrawnSignal;

export type SignalType = 'account.registered' | 'account.updated' | 'account.started' | 'account.ended' | 'account.suspended' | 'account.reinstated' | 'account.locked' | 'account.erased' | 'password.issued' | 'password.changed' | 'password.reset' | 'password.expired' | 'password.compromised' | 'second-factor.changed' | 'access.granted' | 'access.withdrawn';

export interface SignedIn {
  token: string;
  pending: Step[];
}

export interface Sources {
  items: {
    action: string;
    result: string;
    caller: string;
    system: string | null;
    address: string | null;
    count: number;
    firstAt: Instant;
    lastAt: Instant;
  }[];
  complete: boolean;
}

export interface StaffRolesBody {
  roles: readonly Role[];
}

export type Step = 'acknowledge-policies' | 'set-security-questions' | 'change-password';

export interface SuspendAccessAnswer {
  accountName: string;
  unregisteredSystems?: string[];
}

export interface Suspension {
  reason: string;
  /** Left out: all access. */
  systems?: readonly string[];
}

export interface SuspensionPreview {
  unregisteredSystems: string[];
}

export interface SuspensionPreviewBody {
  systems: readonly string[];
}

export interface System {
  name: string;
  owner: {
    kind: 'person' | 'client';
    name: string;
  };
  requirements: {
    minLength?: number;
    minGroups?: number;
    maxAgeDays?: number;
    secondFactor?: boolean;
  };
  requirementsSetAt: Instant;
}

export interface SystemOwner {
  kind: 'person' | 'client';
  /** An account name, or the id of a client. */
  name: string;
}

export interface TestMailBody {
  to: string;
}

export interface TestMailResult {
  outcome: 'sent' | 'refused' | 'deferred';
  transport: 'smtp' | 'file';
  failure: {
    problem: string;
    affects: 'this-mail' | 'all-mail';
    replyCode?: string;
    errorCode?: string;
  } | null;
  why: string | null;
  serverReply: string | null;
}

export interface TimelineEntry {
  occurredAt: Instant;
  type: string | null;
  text: string;
  state: Account;
}

export interface TokenBody {
  token: string;
}

export interface TrendPeriod {
  from: Instant;
  to: Instant;
  accounts: {
    total: number;
    byState: {
      none: number;
      initial: number;
      temporary: number;
      active: number;
      expired: number;
      'change-required': number;
      revoked: number;
      'not-started': number;
      ended: number;
    };
    withSecondFactor: number;
  };
  resets: {
    total: number;
    byKind: {
      assisted: number;
      'self-service': number;
      expired: number;
      'second-factor': number;
    };
    byProof: Record<string, number>;
    byOperator: Record<string, number>;
  };
}

export interface Verdict {
  result: 'ok' | 'invalid' | 'locked' | 'expired' | 'change-required' | 'suspended' | 'second-factor-required';
  reason?: 'no-access' | 'not-started' | 'ended';
}

export interface VerificationBody {
  accountName: string;
  password: string;
  system?: string;
  /** From the authenticator app, or a recovery code. */
  code?: string;
  /** The end user's, for the access record. */
  address?: string;
}

export interface Violation {
  code: 'too-short' | 'too-long' | 'invalid-characters' | 'too-few-groups' | 'account-name' | 'personal-name' | 'keyboard-pattern' | 'well-known' | 'reused';
  message: string;
}

export interface Warning {
  code: 'former-address' | 'discards-password' | 'both-roles';
  message: string;
}

export interface Webhook {
  id: string;
  name: string;
  url: string;
  types: string[] | null;
  state: 'active' | 'failing' | 'paused';
  pauseReason: 'gone' | 'failing' | null;
  waiting: number;
  nextSignal: {
    id: string;
    type: string;
    timestamp: Instant;
  } | null;
  nextAttemptAt: Instant | null;
  lastDeliveredAt: Instant | null;
  lastFailure: {
    at: Instant;
    signalId: string;
    problem: string;
    status: number | null;
    errorCode: string | null;
    why: string;
  } | null;
}

export interface WebhookReplayBody {
  since: string;
}

export interface WebhookSkipBody {
  /** The id of the webhook's nextSignal. */
  signalId: string;
}

export interface WebhookTestResult {
  delivered: boolean;
  failure: {
    problem: string;
    status: number | null;
    errorCode: string | null;
    why: string;
  } | null;
}

/** What the client must offer, before its options. */
export interface Operations {
  acknowledgePolicies: () => Promise<void>;
  addGroupMember: (name: string, accountName: string) => Promise<void>;
  amendPolicy: (body: Amendment) => Promise<AmendmentOutcome>;
  assignStaffRoles: (name: string, body: StaffRolesBody) => Promise<void>;
  assistedReset: (name: string, body: AssistedResetBody) => Promise<Expiry>;
  beginAuthenticator: (body: OwnerProofBody) => Promise<AuthenticatorSetUp>;
  changePassword: (name: string, body: ChangePasswordBody) => Promise<Expiry>;
  changeSystemOwner: (name: string, body: SystemOwner) => Promise<void>;
  checkPassword: (body: PasswordCheckBody) => Promise<PasswordCheck>;
  choosePassword: (body: ChoosePasswordBody) => Promise<Expiry>;
  closeGroup: (name: string) => Promise<void>;
  collectGroupPassword: (name: string, body: GroupCollectionBody) => Promise<GroupCopy>;
  collectPassword: (body: TokenBody) => Promise<CollectedPassword>;
  confirmAuthenticator: (body: CodeBody) => Promise<RecoveryCodes>;
  confirmRecoveryAddress: (body: TokenBody) => Promise<void>;
  createClient: (body: NewApiClient) => Promise<CreatedApiClient>;
  createGroup: (body: NewGroup) => Promise<CreateGroupAnswer>;
  createWebhook: (body: NewWebhook) => Promise<CreatedWebhook>;
  downloadAccounts: (query: DownloadAccountsQuery) => unknown;
  downloadResets: (query: ResetFilter) => unknown;
  downloadTrends: (query: DownloadTrendsQuery) => unknown;
  endOtherSessions: () => Promise<void>;
  endOwnSession: (id: string) => Promise<void>;
  eraseAccount: (name: string) => Promise<void>;
  exportAnnex: (query: ExportAnnexQuery) => unknown;
  exportLog: () => unknown;
  followEvents: (query: FollowEventsQuery) => unknown;
  followSignals: (query: FollowSignalsQuery) => unknown;
  getAccount: (name: string, query: GetAccountQuery) => Promise<Account>;
  getAccountDetails: (name: string) => Promise<AccountDetails>;
  getAccountUse: (name: string, query: GetAccountUseQuery) => Promise<AccountUse>;
  getAdministrators: () => Promise<Administrators>;
  getCheckpoint: () => Promise<Checkpoint>;
  getDashboard: () => Promise<Dashboard>;
  getGroup: (name: string) => Promise<Group>;
  getHistoryWindow: (name: string, query: GetHistoryWindowQuery) => Promise<Page<GetHistoryWindowItem>>;
  getMetrics: () => unknown;
  getNote: (name: string, noteId: string) => Promise<GetNoteAnswer>;
  getOwnDetails: () => Promise<AccountDetails>;
  getOwnSecondFactors: () => Promise<SecondFactors>;
  getPolicy: () => Promise<PolicyVersion>;
  getPolicyPresets: () => Promise<GetPolicyPresetsAnswer>;
  getPublicKey: () => Promise<PublicKey>;
  getReadiness: () => Promise<Readiness>;
  getSecondFactors: (name: string) => Promise<SecondFactors>;
  getSession: () => Promise<OwnSession>;
  getSystem: (name: string) => Promise<System>;
  getTimeline: (name: string, query: GetTimelineQuery) => Promise<Page<TimelineEntry>>;
  getWebhook: (id: string) => Promise<Webhook>;
  grantSystemAccess: (name: string, accountName: string) => Promise<void>;
  importAccounts: (body: Import) => Promise<ImportAccountsAnswer>;
  issueInitialPassword: (name: string) => Promise<Expiry>;
  liftLock: (name: string) => Promise<void>;
  listAccess: (query: ListAccessQuery) => Promise<AccessPage>;
  listAccountEvents: (name: string, query: ListAccountEventsQuery) => Promise<Page<LogEvent>>;
  listAccountMail: (name: string, query: ListAccountMailQuery) => Promise<Page<Mail>>;
  listAccounts: (query: AccountsQuery) => Promise<Page<AccountSummary>>;
  listClients: (query: ListClientsQuery) => Promise<Page<ApiClient>>;
  listDormantAccounts: (query: ListDormantAccountsQuery) => Promise<Page<LastUse>>;
  listEvents: (query: ListEventsQuery) => Promise<Page<LogEvent>>;
  listGroups: (query: ListGroupsQuery) => Promise<Page<Group>>;
  listMail: (query: ListMailQuery) => Promise<Page<Mail>>;
  listOwnGroups: (query: ListOwnGroupsQuery) => Promise<Page<ListOwnGroupsItem>>;
  listOwnSessions: (query: ListOwnSessionsQuery) => Promise<Page<OpenSession>>;
  listOwnSignIns: (query: ListOwnSignInsQuery) => Promise<Page<SignInRow>>;
  listPasswordUses: (name: string, query: ListPasswordUsesQuery) => Promise<Sources>;
  listPolicyVersions: (query: ListPolicyVersionsQuery) => Promise<Page<PolicyVersion>>;
  listResets: (query: ListResetsQuery) => Promise<Page<Reset>>;
  listSignals: (query: ListSignalsQuery) => Promise<Page<Signal>>;
  listSystemAccounts: (name: string, query: ListSystemAccountsQuery) => Promise<Page<ListSystemAccountsItem>>;
  listSystems: (query: ListSystemsQuery) => Promise<Page<System>>;
  listTrends: (query: ListTrendsQuery) => Promise<Page<TrendPeriod>>;
  listWebhooks: (query: ListWebhooksQuery) => Promise<Page<Webhook>>;
  live: () => Promise<LiveAnswer>;
  openRecoveryLink: (body: TokenBody) => Promise<OpenRecoveryLinkAnswer>;
  previewRequirements: (name: string, body: Requirements) => Promise<RequirementsPreview>;
  previewStaffRoles: (name: string, body: StaffRolesBody) => Promise<PreviewStaffRolesAnswer>;
  previewSuspension: (body: SuspensionPreviewBody) => Promise<SuspensionPreview>;
  proposeRecoveryAddress: (body: RecoveryAddressBody) => Promise<void>;
  ready: () => Promise<ReadyAnswer>;
  recoverPassword: (body: Recovery) => Promise<Expiry>;
  registerAccount: (body: NewAccount) => Promise<RegisterAccountAnswer>;
  registerSystem: (body: NewSystem) => Promise<RegisterSystemAnswer>;
  reinstateAccess: (name: string, body: ReinstatementBody) => Promise<void>;
  removeGroupMember: (name: string, accountName: string) => Promise<void>;
  removeSecondFactor: (id: string, body: OwnerProofBody) => Promise<void>;
  removeWebhook: (id: string) => Promise<void>;
  renewRecoveryCodes: (body: OwnerProofBody) => Promise<RecoveryCodes>;
  replaceGroupPassword: (name: string) => Promise<void>;
  replaceWebhookSecret: (id: string) => Promise<ReplacedWebhookSecret>;
  replayWebhook: (id: string, body: WebhookReplayBody) => Promise<void>;
  reportCompromise: (name: string, body: Compromise) => Promise<ReportCompromiseAnswer>;
  reportCompromises: (body: CompromisesBody) => Promise<ReportCompromisesAnswer>;
  reportOwnCompromise: (body: OwnCompromiseBody) => Promise<ReportOwnCompromiseAnswer>;
  requestRecovery: (body: RecoveryRequestBody) => Promise<void>;
  resendMail: (body: ResendBody) => Promise<ResendMailAnswer>;
  resetSecondFactor: (name: string, body: AssistedResetBody) => Promise<void>;
  resolveAccounts: (body: LinesBody) => Promise<ResolveAccountsAnswer>;
  resumeWebhook: (id: string) => Promise<void>;
  revokeClient: (id: string) => Promise<void>;
  sendTestMail: (body: TestMailBody) => Promise<TestMailResult>;
  setClientAddressRanges: (id: string, body: AddressRangesBody) => Promise<void>;
  setSecurityQuestions: (body: SecurityQuestionsBody) => Promise<void>;
  setSystemRequirements: (name: string, body: Requirements) => Promise<void>;
  signIn: (body: Credentials) => Promise<SignedIn>;
  signOut: () => Promise<void>;
  skipWebhookSignal: (id: string, body: WebhookSkipBody) => Promise<void>;
  suspendAccess: (name: string, body: Suspension) => Promise<SuspendAccessAnswer>;
  testWebhook: (id: string) => Promise<WebhookTestResult>;
  updateAccount: (name: string, body: AccountChanges) => Promise<void>;
  verifyGroupPassword: (name: string, body: GroupVerificationBody) => Promise<Verdict>;
  verifyPassword: (body: VerificationBody) => Promise<Verdict>;
  withdrawSystemAccess: (name: string, accountName: string) => Promise<void>;
}
