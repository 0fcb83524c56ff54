import type { EventLog } from './event-log';
import type { VaultStore } from './vault-store';

export interface Store {
  readonly log: EventLog;
  readonly vault: VaultStore;
  close(): Promise<void>;
}

/** The store cannot be reached or written. A write that throws this may still have happened. */
export class StoreUnavailableError extends Error {}

export class InvalidCursorError extends Error {
  constructor() {
    super('The cursor is not one that this service gave out.');
  }
}
