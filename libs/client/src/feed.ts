import { UnexpectedAnswerError } from './errors';
import type { FeedOptions } from './options';
import { backOffMs, isTransient, pause } from './retry';
import { messagesOf } from './server-sent-events';
import { parseObject, type Transport } from './transport';
import type { LogEvent } from './types';

/** A connection that misses several of the service's heartbeats is taken to be dead. */
const SILENCE_MS = 60_000;

/** Yields each item once and in order, across broken connections and restarts of the service. */
export async function* follow<Item>(
  transport: Transport,
  route: string,
  query: object,
  { after, from, onForged, signal, retries = Infinity, timeoutMs = SILENCE_MS }: FeedOptions = {},
): AsyncGenerator<Item, void> {
  for (let cursor = after; !signal?.aborted;) {
    const headers = cursor === undefined ? undefined : { 'last-event-id': cursor };
    const call = {
      method: 'GET',
      route,
      query: { ...query, from },
      headers,
      signal,
      retries,
      timeoutMs,
    } as const;
    let hasBegun = false;
    const chunks = transport.bytes(call, 'text/event-stream');
    try {
      for await (const batch of messagesOf(chunks)) {
        hasBegun = true;
        for (const { id, event: kind, data } of batch) {
          if (signal?.aborted) return;
          const item: unknown = parseObject(data);
          if (!item) throw new UnexpectedAnswerError(200);
          cursor = id ?? cursor;
          // Any other named message, such as `start`, only moves the cursor.
          if (kind === 'forged') onForged?.(item as LogEvent);
          else if (!kind) yield item as Item;
        }
      }
    } catch (error) {
      if (signal?.aborted) return;
      // If the feed never began, the transport has already used up the retries.
      if (!hasBegun || !isTransient(error)) throw error;
    }
    await pause(backOffMs(0), signal).catch(() => undefined);
  }
}
