import type { Instant, Role } from './accounts';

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
  /** Null for no periodic expiry. */
  maxAgeDays: number | null;
  reminderDays: readonly number[];
  historySize: number;
  securityQuestions: number;
  lockAfterFailures: number;
  lockMinutes: number;
  recoveryLinkMinutes: number;
  recoveryLinksPerDay: number;
  requirementsNoticeDays: number;
  importGraceDays: number;
  acknowledgementText: string;
  acknowledgementTextZh: string | null;
}

export type PresetName = 'anu' | 'nist';

export interface PolicyVersion {
  version: number;
  policy: Policy;
  /** From when it governs passwords set before it; null for never. */
  reachesExistingFrom: Instant | null;
  adoptedAt: Instant;
  adoptedBy: string;
  textVersion: number;
}

export interface Amendment {
  /** Applied before `changes`. */
  preset?: PresetName;
  changes?: Partial<Policy>;
  reachesExisting: boolean;
  reachesExistingFrom?: Instant;
  dryRun?: boolean;
}

export interface AmendmentOutcome extends PolicyVersion {
  dryRun: boolean;
  affected: { accounts: number; expiriesMoved: number; expiringAtOnce: number };
}

export interface SystemOwner {
  kind: 'person' | 'client';
  /** An account name, or the id of a client. */
  name: string;
}

export interface Requirements {
  minLength?: number;
  minGroups?: number;
  maxAgeDays?: number;
}

export interface NewSystem {
  name: string;
  owner: SystemOwner;
  requirements?: Requirements;
}

export interface System extends Required<NewSystem> {
  requirementsSetAt: Instant;
}

export interface NewGroup {
  name: string;
  justification: string;
  members?: readonly string[];
}

export interface Group {
  name: string;
  justification: string;
  members: { accountName: string; collected: boolean }[];
  password: { setAt: Instant | null; expiresAt: Instant | null };
}

export interface GroupCopy {
  group: string;
  password: string;
  expiresAt: Instant | null;
}

export interface NewApiClient {
  name: string;
  roles: readonly Role[];
  addressRanges?: readonly string[];
}

export interface CreatedApiClient {
  id: string;
  name: string;
  roles: Role[];
  /** Shown once. */
  key: string;
}

export interface ApiClient extends Omit<CreatedApiClient, 'key'> {
  addressRanges: string[] | null;
  revoked: boolean;
}
