import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { UnexpectedAnswerError } from './errors';
import type { FeedOptions } from './options';
import { backOffMs, isTransient, pause } from './retry';
import { parseObject, type Transport } from './transport';
import type { LogEvent } from './types';

/** A connection that misses several of the service's heartbeats is taken to be dead. */
const SILENCE_MS = 60_000;

/** Yields each event once and in order, across broken connections and restarts of the service. */
export async function* follow(
  transport: Transport,
  { after, from, onForged, signal, retries = Infinity, timeoutMs = SILENCE_MS }: FeedOptions = {},
): AsyncGenerator<LogEvent, void> {
  for (let cursor = after; !signal?.aborted;) {
    const headers = cursor === undefined ? undefined : { 'last-event-id': cursor };
    const call = {
      method: 'GET',
      route: '/v1/audit/feed',
      query: { from },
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
          const event = parseObject(data) as LogEvent | undefined;
          if (!event) throw new UnexpectedAnswerError(200);
          cursor = id ?? cursor;
          // Any other named message, such as `start`, only moves the cursor.
          if (kind === 'forged') onForged?.(event);
          else if (!kind) yield event;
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

/** Yields the messages that each chunk completes, and never one that was cut off. */
async function* messagesOf(
  chunks: AsyncIterable<Uint8Array>,
): AsyncGenerator<EventSourceMessage[]> {
  const messages: EventSourceMessage[] = [];
  const parser = createParser({ onEvent: (message) => messages.push(message) });
  const decoder = new TextDecoder();
  for await (const chunk of chunks) {
    parser.feed(decoder.decode(chunk, { stream: true }));
    yield messages.splice(0);
  }
}
