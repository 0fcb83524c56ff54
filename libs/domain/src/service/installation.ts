import type { Aggregate } from '../decider';
import type { Fact, Instant } from '../envelope';

/** A signed statement that the log began with exactly these `count` events. */
export interface Checkpoint {
  readonly installationId: string;
  readonly count: number;
  /** The running SHA-256, in hex, over the hashes of those events in log order. */
  readonly digest: string;
  readonly signedAt: Instant;
  /** Ed25519, in base64, over the other fields as canonical JSON. */
  readonly signature: string;
}

/** What happens to the service itself. */
export type InstallationEvent =
  | Fact<'InstallationCreated', { installationId: string; publicKey: string }>
  | Fact<'MasterKeyRotated', { masterKeyId: string }>;

export const installations: Aggregate<{ readonly id: string | null }, InstallationEvent> = {
  category: 'installation',
  initial: { id: null },
  evolve: (state, event) =>
    event.type === 'InstallationCreated' ? { id: event.data.installationId } : state,
  secretsOf: () => [],
};

export type CheckpointEvent = Fact<'CheckpointSigned', Checkpoint>;

export const checkpoints: Aggregate<{ readonly latest: Checkpoint | null }, CheckpointEvent> = {
  category: 'checkpoints',
  initial: { latest: null },
  evolve: (_, event) => ({ latest: event.data }),
  secretsOf: () => [],
};
