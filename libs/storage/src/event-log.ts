import type { Recorded, Sealed } from '@passledger/domain';

/** The append-only log. Any method may throw `StoreUnavailableError`. */
export interface EventLog {
  /**
   * Appends events of one stream, all or none, and resolves once they are durable. The first
   * event's revision must be the stream's next: otherwise nothing is written and the answer is
   * `conflict`. Appending the very same events again answers `appended` and writes nothing.
   */
  append(events: readonly Sealed[]): Promise<'appended' | 'conflict'>;

  /** Up to `limit` events from revision `from` on. Never stale; empty for an unknown stream. */
  readStream(stream: string, from: number, limit: number): Promise<Recorded[]>;

  /**
   * Up to `limit` events after the cursor, in log order; fewer only at the end of the log.
   * Throws `InvalidCursorError` for a cursor that this kind of store never gave out.
   */
  readAll(after: string | undefined, limit: number): Promise<Recorded[]>;

  /**
   * Every event after the cursor, then each new one, in bounded batches with no gap or repeat.
   * It reads no faster than it is consumed, and ends when the signal aborts. After an error,
   * subscribe again from the last cursor handled.
   */
  subscribe(after: string | undefined, signal: AbortSignal): AsyncIterable<Recorded[]>;
}
