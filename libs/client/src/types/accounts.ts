/** An RFC 3339 time in UTC. A request may give any offset, or a date alone. */
export type Instant = string;

export type Role =
  | 'admin'
  | 'provisioner'
  | 'helpdesk'
  | 'security'
  | 'system-owner'
  | 'verifier'
  | 'auditor'
  | 'viewer';

export type Locale = 'en' | 'zh-Hans';

export type PasswordState =
  'none' | 'initial' | 'temporary' | 'active' | 'expired' | 'change-required' | 'revoked';

export interface PageQuery {
  /** From 1 to 1000; 100 if left out. */
  limit?: number;
  cursor?: string;
}

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

export interface AccountName {
  accountName: string;
}

export interface NewAccount extends AccountName {
  email: string;
  givenName?: string;
  familyName?: string;
  recoveryEmail?: string;
  supervisor?: string;
  publicFacts?: readonly string[];
  locale?: Locale;
}

/** Null removes a field. */
export type AccountChanges = { email?: string } & {
  [Field in Exclude<keyof NewAccount, 'accountName' | 'email'>]?: NewAccount[Field] | null;
};

export interface AccountDetails extends Omit<NewAccount, 'supervisor'> {
  securityQuestions: string[];
}

export interface AccountsQuery extends PageQuery {
  state?: PasswordState;
  expiresBefore?: Instant;
  /** The start of the account name. */
  prefix?: string;
  locked?: boolean;
  system?: string;
}

export interface AccountSummary extends AccountName {
  suspended: boolean;
  locked: boolean;
  password: {
    state: PasswordState;
    setAt: Instant | null;
    expiresAt: Instant | null;
    historyCount: number;
  };
}

export interface Account extends AccountSummary {
  erased: boolean;
  suspendedSystems: string[];
  lockedUntil: Instant | null;
  roles: string[];
  supervisor: string | null;
  systems: string[];
  hasSecurityQuestions: boolean;
  password: AccountSummary['password'] & {
    changeAllowedAt: Instant | null;
    awaitingCollection: boolean;
  };
}

export interface ImportedAccount extends NewAccount {
  passwordHash?: string;
  passwordChangedAt?: Instant;
  /** Newest first. */
  previousPasswordHashes?: readonly string[];
  suspended?: boolean;
  changeRequired?: boolean;
}

export interface Import {
  /** Up to 100. */
  accounts: readonly ImportedAccount[];
  dryRun?: boolean;
  issueInitialPasswords?: boolean;
}

export interface ImportOutcome {
  outcome: 'imported' | 'exists' | 'refused';
  detail?: string;
}

export interface Suspension {
  reason: string;
  /** Left out: all access. */
  systems?: readonly string[];
}

export interface Compromise {
  reason: string;
  revoke?: boolean;
}

export interface CompromiseOutcome extends AccountName {
  outcome: 'reported' | 'not-found' | 'closed' | 'failed';
}
