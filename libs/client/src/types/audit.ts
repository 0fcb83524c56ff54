import type { Instant, PasswordState, Role } from './accounts';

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
