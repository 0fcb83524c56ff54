import { record, type Aggregate, type Decision } from '../decider';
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

/** A signing key's word for the one that takes its place. */
export interface Handover {
  readonly installationId: string;
  /** The new key, as PEM. */
  readonly publicKey: string;
  /** The old key's, made as a checkpoint's is. */
  readonly signature: string;
}

/** What happens to the service itself. */
export type InstallationEvent =
  | Fact<'InstallationCreated', { installationId: string; publicKey: string }>
  /** From here on, the duties that this release added bind the log. */
  | Fact<'ReleaseStarted', { release: number }>
  | Fact<'MasterKeyRotated', { masterKeyId: string }>
  /** The first event under a new sealing key. From here on, only the new signing key signs. */
  | Fact<'LogKeysRotated', Handover>;

/** Raised by each release that adds a duty. The first recorded no `ReleaseStarted`. */
const RELEASE = 3;

export interface InstallationState {
  readonly id: string | null;
  readonly release: number;
  /** The key that the last rotation handed over to. */
  readonly rotatedTo?: string;
}

export const installations: Aggregate<InstallationState, InstallationEvent> = {
  category: 'installation',
  initial: { id: null, release: 1 },
  evolve(state, event) {
    if (event.type === 'InstallationCreated') return { ...state, id: event.data.installationId };
    if (event.type === 'LogKeysRotated') return { ...state, rotatedTo: event.data.publicKey };
    return event.type === 'ReleaseStarted' ? { ...state, ...event.data } : state;
  },
  secretsOf: () => [],
};

/** At every start. Each is recorded once. */
export function recordStart(
  { id, release }: InstallationState,
  data: { installationId: string; publicKey: string },
): Decision<InstallationEvent> {
  const events: InstallationEvent[] = [];
  if (!id) events.push({ type: 'InstallationCreated', data });
  if (release < RELEASE) events.push({ type: 'ReleaseStarted', data: { release: RELEASE } });
  return record(...events);
}

export function recordHandover(
  { rotatedTo }: InstallationState,
  handover: Handover,
): Decision<InstallationEvent> {
  return rotatedTo === handover.publicKey
    ? record()
    : record({ type: 'LogKeysRotated', data: handover });
}

export type CheckpointEvent = Fact<'CheckpointSigned', Checkpoint>;

export const checkpoints: Aggregate<{ readonly latest: Checkpoint | null }, CheckpointEvent> = {
  category: 'checkpoints',
  initial: { latest: null },
  evolve: (_, event) => ({ latest: event.data }),
  secretsOf: () => [],
};
