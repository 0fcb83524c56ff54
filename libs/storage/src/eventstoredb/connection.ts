import { setTimeout as sleep } from 'node:timers/promises';
import {
  AccessDeniedError,
  BACKWARDS,
  DeadlineExceededError,
  END,
  MaxAppendSizeExceededError,
  NotLeaderError,
  StreamDeletedError,
  StreamNotFoundError,
  WrongExpectedVersionError,
  type EndPoint,
  type EventData,
  type ReadAllOptions,
  type ReadStreamOptions,
  type RecordedEvent,
  type ResolvedEvent,
  type StreamingRead,
} from '@eventstore/db-client';
import { InvalidCursorError, StoreUnavailableError } from '../store';
import { NodeClient } from './node-client';
import type { StoreUrl } from './store-url';

const PAUSE_MS = 100;
/** How long a failed read is retried: just long enough to find the new leader. */
const READ_RETRY_MS = 250;
/** How long a failed append is retried. It outlasts an election, and still ends within 30 s. */
const APPEND_RETRY_MS = 9000;
/** A circuit breaker: after a time-out, calls fail at once for this long, so no queue builds up. */
const FAIL_FAST_MS = 1000;

export const LAST_EVENT = { direction: BACKWARDS, fromPosition: END, maxCount: 1 } as const;

export class NoAnswerError extends Error {
  constructor(deadline: number) {
    super(`no answer within ${deadline} ms`);
  }
}

class TakeoverError extends Error {}

/** Reads and appends on the leader, wherever it is now. Fails with `StoreUnavailableError`. */
export class Connection {
  readonly deadline: number;
  private current: NodeClient | undefined;
  private leader: EndPoint | undefined;
  private failFast: { until: number; cause: unknown } | undefined;
  private closed = false;

  constructor(private readonly url: StoreUrl) {
    this.deadline = url.timing.defaultDeadline;
  }

  get client(): NodeClient {
    if (this.closed) throw new StoreUnavailableError('The connection to EventStoreDB is closed.');
    return (this.current ??= new NodeClient(this.url, this.leader));
  }

  /**
   * Resolves to the revision of the last event. An unknown outcome is settled by sending the same
   * event ids at the same revision again, which the server answers without writing twice.
   */
  append(
    stream: string,
    events: EventData[],
    expectedRevision: bigint | 'no_stream' | 'any',
  ): Promise<number | 'conflict'> {
    const latest = performance.now() + APPEND_RETRY_MS;
    return this.retrying(Math.min(APPEND_RETRY_MS, 3 * this.deadline), async (client) => {
      if (client.isToCluster) await this.outlastFormerLeader(client, latest);
      try {
        const options = { expectedRevision, requiresLeader: true };
        return Number((await client.appendToStream(stream, events, options)).nextExpectedRevision);
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return 'conflict';
        if (error instanceof StreamDeletedError) return 'conflict';
        throw error;
      }
    });
  }

  readStream(stream: string, options: ReadStreamOptions): Promise<RecordedEvent[] | 'tombstoned'> {
    return this.retrying(READ_RETRY_MS, async (client) => {
      try {
        return await this.collect(client.readStream(stream, { ...options, requiresLeader: true }));
      } catch (error) {
        if (error instanceof StreamNotFoundError) return [];
        if (error instanceof StreamDeletedError) return 'tombstoned';
        throw error;
      }
    });
  }

  /** Every application's events. The one at `fromPosition` is included. */
  readAll(options: ReadAllOptions): Promise<RecordedEvent[]> {
    return this.retrying(READ_RETRY_MS, (client) =>
      this.collect(client.readAll({ ...options, requiresLeader: true })),
    );
  }

  /** Drops the client if its channel is at fault, and gives the error that the caller should see. */
  failed(client: NodeClient, cause: unknown): Error {
    if (isInvalidPosition(cause)) return new InvalidCursorError();
    if (client === this.current && !isRefusal(cause)) {
      this.current = undefined;
      this.leader = cause instanceof NotLeaderError ? cause.leader : undefined;
      client.retire();
    }
    return unavailable(cause);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.current?.retire();
    await this.current?.dispose();
  }

  /**
   * A leader that is cut off answers reads for a few seconds after another has been elected.
   * Writing nothing meanwhile keeps those answers true, so that no replaced password is accepted.
   */
  private async outlastFormerLeader(client: NodeClient, latest: number): Promise<void> {
    if (client.ledSince === undefined) {
      await this.collect(client.readAll({ ...LAST_EVENT, requiresLeader: true }));
    }
    const safeAt = (client.ledSince ??= performance.now()) + this.url.takeoverDelay;
    if (safeAt <= performance.now()) return;
    if (safeAt > latest) throw new TakeoverError('a new leader is taking over');
    await sleep(safeAt - performance.now(), undefined, { signal: client.retired });
  }

  private async retrying<T>(
    retryMs: number,
    attempt: (client: NodeClient) => Promise<T>,
  ): Promise<T> {
    const start = performance.now();
    if (this.failFast && start < this.failFast.until) throw unavailable(this.failFast.cause);
    for (let attempts = 1; ; attempts++) {
      const { client } = this;
      try {
        const result = await attempt(client);
        client.ledSince ??= performance.now();
        return result;
      } catch (cause) {
        const error = this.failed(client, cause);
        if (error instanceof InvalidCursorError || isRefusal(cause)) throw error;
        const now = performance.now();
        if (isTimeout(cause) && now - start > retryMs) {
          this.failFast = { until: now + FAIL_FAST_MS, cause };
          throw error;
        }
        if (attempts > 2 && now - start > retryMs) throw error;
        if (attempts > 1) await sleep(PAUSE_MS);
      }
    }
  }

  /** The client puts no deadline on a read. This one runs from the last event received. */
  private collect(read: StreamingRead<ResolvedEvent>): Promise<RecordedEvent[]> {
    return new Promise((resolve, reject) => {
      const events: RecordedEvent[] = [];
      const timer = setTimeout(() => {
        reject(new NoAnswerError(this.deadline));
        read.cancel().catch(() => undefined);
      }, this.deadline);
      read
        .on('data', ({ event }) => {
          timer.refresh();
          if (event) events.push(event);
        })
        .on('end', () => {
          clearTimeout(timer);
          resolve(events);
        })
        .on('error', (error) => {
          clearTimeout(timer);
          reject(error);
        });
    });
  }
}

/** The server has answered and said no, so neither a new channel nor a retry would help. */
function isRefusal(error: unknown): boolean {
  return [AccessDeniedError, MaxAppendSizeExceededError, TakeoverError].some(
    (kind) => error instanceof kind,
  );
}

function isTimeout(error: unknown): boolean {
  return error instanceof NoAnswerError || error instanceof DeadlineExceededError;
}

/** Only the message tells this error apart, and a read and a subscription spell it differently. */
function isInvalidPosition(error: unknown): boolean {
  return /invalid ?position/i.test((error as Error).message);
}

function unavailable(cause: unknown): StoreUnavailableError {
  return new StoreUnavailableError(`EventStoreDB failed: ${reasonOf(cause as Error)}.`);
}

function reasonOf(error: Error): string {
  if (error instanceof AccessDeniedError) {
    return 'access was denied; check the user, the password and the ACLs';
  }
  if (error.message.startsWith('Failed to discover')) {
    return 'no leader was found; check the hosts, tls and tlsCAFile, and that most nodes are up';
  }
  return error.message.trim().replace(/\.$/, '');
}
