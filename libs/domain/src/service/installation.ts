import { record, type Aggregate, type Decision } from '../decider';
import { defineEvent, type EventOf, type Instant } from '../envelope';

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

/** A statement, signed with the old signing key, that names the key which replaces it. */
export interface Handover {
  readonly installationId: string;
  /** The new key, as PEM. */
  readonly publicKey: string;
  /** Made with the old key, in the same way as a checkpoint's signature. */
  readonly signature: string;
}

/** What happens to the service itself. */
export const INSTALLATION_EVENTS = {
  InstallationCreated: defineEvent<{ installationId: string; publicKey: string }>(),
  /** From this event on, the audit also checks the rules that this release added. */
  ReleaseStarted: defineEvent<{ release: number }>(),
  MasterKeyRotated: defineEvent<{ masterKeyId: string }>(),
  /** The first event under a new sealing key. From here on, only the new signing key signs. */
  LogKeysRotated: defineEvent<Handover>(),
  /** The actor was given a period's notes and access rows, for the export with this digest. */
  AnnexMade: defineEvent<{
    count: number;
    digest: string;
    from: Instant | null;
    to: Instant | null;
  }>(),
};
export type InstallationEvent = EventOf<typeof INSTALLATION_EVENTS>;

/** Raised by each release that adds a rule to the audit. Release 1 recorded no `ReleaseStarted`. */
const RELEASE = 3;

const FIRST_ANNOUNCING_RELEASE = 3;

export interface InstallationState {
  readonly id: string | null;
  readonly release: number;
  /** When a release that announces deadlines first started. No earlier deadline is announced. */
  readonly announcesSince?: Instant;
  /** The key that the last rotation handed over to. */
  readonly rotatedTo?: string;
}

export const installations: Aggregate<InstallationState, InstallationEvent> = {
  category: 'installation',
  initial: { id: null, release: 1 },
  evolve(state, event) {
    if (event.type === 'InstallationCreated') return { ...state, id: event.data.installationId };
    if (event.type === 'LogKeysRotated') return { ...state, rotatedTo: event.data.publicKey };
    if (event.type !== 'ReleaseStarted') return state;
    const { release } = event.data;
    return release < FIRST_ANNOUNCING_RELEASE
      ? { ...state, release }
      : { ...state, release, announcesSince: state.announcesSince ?? event.occurredAt };
  },
  secretsOf: () => [],
};

/** Runs at every start, and records the installation and the release if they are new. */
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

export const CHECKPOINT_EVENTS = {
  CheckpointSigned: defineEvent<Checkpoint>(),
};
export type CheckpointEvent = EventOf<typeof CHECKPOINT_EVENTS>;

export const checkpoints: Aggregate<{ readonly latest: Checkpoint | null }, CheckpointEvent> = {
  category: 'checkpoints',
  initial: { latest: null },
  evolve: (_, event) => ({ latest: event.data }),
  secretsOf: () => [],
};
