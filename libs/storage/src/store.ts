import type { EventLog } from './event-log';
import type { VaultStore } from './vault-store';

export interface Store {
  readonly log: EventLog;
  readonly vault: VaultStore;
  /** Rewrites the store's files without what was replaced or destroyed, if a client can do that. */
  compact?(): Promise<void>;
  close(): Promise<void>;
}

/** The store cannot be reached or written. A write that throws this may still have happened. */
export class StoreUnavailableError extends Error {}

export class InvalidCursorError extends Error {
  constructor() {
    super('The cursor is not one that this service gave out.');
  }
}
