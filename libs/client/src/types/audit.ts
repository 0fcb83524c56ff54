import type { Account, Instant, PasswordState, Role } from './accounts';

export interface Actor {
  kind: 'client' | 'person' | 'operator' | 'service' | 'anonymous';
  name: string;
  id?: string;
  roles?: Role[];
}

export interface LogEvent {
  id: string;
  stream: string;
  revision: number;
  position: number;
  /** Resumes the live feed just after this event. */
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

export interface TimelineEntry {
  occurredAt: Instant;
  /** Null for an expiry, which happens without an event. */
  type: string | null;
  text: string;
  /** The account just afterwards. */
  state: Account;
}

export interface PublicKey {
  /** PEM. */
  publicKey: string;
  fingerprint: string;
  installationId: string;
}

/** A signed statement that the log begins with the `count` events that have this digest. */
export interface Checkpoint {
  installationId: string;
  count: number;
  digest: string;
  signedAt: Instant;
  signature: string;
}

export type ResetKind = 'assisted' | 'self-service' | 'expired';

export interface ResetFilter {
  account?: string;
  /** Who conducted it. */
  operator?: string;
  kind?: ResetKind;
  from?: Instant;
  /** Exclusive; a date alone takes in that whole day. */
  to?: Instant;
  order?: 'oldest' | 'newest';
}

export interface Reset {
  eventId: string;
  occurredAt: Instant;
  accountName: string;
  kind: ResetKind;
  proof: {
    type: 'photo-id' | 'supervisor' | 'challenge' | 'mailed-link' | 'expired-password';
    supervisor?: string;
    noteId?: string;
  };
  conductedBy: string;
  conductedByKind: Actor['kind'];
  onBehalfOf: string | null;
}

type Counts<Key extends string> = (Record<Key, string> & { count: number })[];

export interface Dashboard {
  generatedAt: Instant;
  accounts: {
    total: number;
    byState: Record<PasswordState, number>;
    locked: number;
    suspended: number;
  };
  upcomingExpiries: { from: Instant; to: Instant; count: number }[];
  resets: {
    from: Instant;
    byDay: Counts<'day'>;
    byKind: Counts<'kind'>;
    byProof: Counts<'proof'>;
    byOperator: Counts<'operator'>;
  };
  mail: {
    waiting: number;
    refused: number;
    lastRefused: { occurredAt: Instant; kind: string; accountName: string | null }[];
  };
  damagedStreams: string[];
  projectionLagSeconds: number;
}
