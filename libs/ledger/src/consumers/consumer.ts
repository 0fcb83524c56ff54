import type { DomainEvent } from '@passledger/domain';

export interface RunContext {
  /** Aborts when the service stops. */
  readonly signal: AbortSignal;
  /** Long work awaits this often, to leave the processor to requests. It throws at a stop. */
  readonly pause: () => Promise<void>;
}

/**
 * Background work that follows the log and the clock. An event only wakes a consumer, which then
 * finds its work in the read models or the log. So a crash or a missed event loses nothing.
 */
export interface Consumer {
  readonly name: string;
  /** The events that can give it work which should not wait for the next timed run. */
  readonly wakesOn?: readonly DomainEvent['type'][];
  /** The time from the end of one run to the next, unless an event comes first. */
  readonly everyMs: number;
  /** The time from the start of the service to the first run. The default is none. */
  readonly firstAfterMs?: number;
  /** It may resolve to the milliseconds until its next run. If it throws, it is tried again. */
  run(context: RunContext): Promise<void> | Promise<number | undefined>;
}
