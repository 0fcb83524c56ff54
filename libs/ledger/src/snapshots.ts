import type { Instant } from '@passledger/domain';
import { StoreUnavailableError } from '@passledger/storage';
import { UnreadableEntryError, type Vault } from './vault';

/** Raise this whenever the shape of a state, or how it evolves, changes. */
const STATE_VERSION = 5;

/** A stream folded up to `revision`, which is -1 while it is empty. */
export interface Folded<State> {
  readonly state: State;
  readonly revision: number;
  readonly hash: string | null;
  readonly lastEventAt: Instant;
}

interface Stored<State> {
  readonly stateVersion: number;
  readonly snapshot: Folded<State>;
}

/** Saves folded states in the vault, so that long streams load fast. They can be deleted. */
export class Snapshots {
  constructor(
    private readonly vault: Vault,
    private readonly onDiscard: (stream: string) => void,
  ) {}

  async read<State>(stream: string): Promise<Folded<State> | undefined> {
    try {
      const stored = (await this.vault.get<Stored<State>>('snapshots', stream))?.value;
      return stored?.stateVersion === STATE_VERSION ? stored.snapshot : undefined;
    } catch (error) {
      if (!(error instanceof UnreadableEntryError)) throw error;
      await this.discard(stream);
      return undefined;
    }
  }

  async write<State>(stream: string, snapshot: Folded<State>): Promise<void> {
    const value: Stored<State> = { stateVersion: STATE_VERSION, snapshot };
    const entry = { id: stream, owner: stream, value };
    try {
      const former = await this.vault.get('snapshots', stream);
      await this.vault.put('snapshots', entry, former?.version ?? 'new');
    } catch (error) {
      // A snapshot is optional, so a store that refuses writes must not fail the read.
      if (!(error instanceof StoreUnavailableError)) throw error;
    }
  }

  /** The next load then checks every event of the stream. */
  discard(stream: string): Promise<void> {
    this.onDiscard(stream);
    return this.vault.destroy('snapshots', [stream]);
  }
}
