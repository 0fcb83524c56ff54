import {
  START,
  streamNameFilter,
  type AllStreamResolvedEvent,
  type Position,
  type RecordedEvent,
} from '@eventstore/db-client';
import { NoAnswerError, type Connection } from './connection';

export interface Progress {
  readonly events: RecordedEvent[];
  /** Every matching event up to here has now been given. */
  readonly reached: Position | undefined;
  readonly caughtUp: boolean;
}

/** The client's signals can overtake buffered events, so they are queued among them. */
type Item = AllStreamResolvedEvent & { checkpoint?: Position; caughtUp?: true };

const BATCH = 200;
/** How many events the server passes over between two signs of life. */
const SEARCH_WINDOW = 4096;

/**
 * A catch-up subscription to the streams with one of the prefixes, which the server filters. It
 * starts just after a position, reads no faster than it is consumed, and ends when the signal
 * aborts.
 */
export async function* follow(
  connection: Connection,
  prefixes: string[],
  after: Position | undefined,
  signal?: AbortSignal,
): AsyncIterable<Progress> {
  if (signal?.aborted) return;
  const { client, deadline } = connection;
  const filter = streamNameFilter({
    prefixes,
    maxSearchWindow: SEARCH_WINDOW,
    checkpointReached: (queue, checkpoint) => void queue.push({ checkpoint }),
  });
  const subscription = client.subscribeToAll(
    { fromPosition: after ?? START, filter, requiresLeader: true },
    { highWaterMark: BATCH },
  );
  subscription.on('caughtUp', () => subscription.push({ caughtUp: true }));
  // An error that arrives after the loop has gone must not take the process down.
  subscription.on('error', () => undefined);
  const stop = (): void => void subscription.destroy(new Error('the subscription was dropped'));
  const watch = (): NodeJS.Timeout =>
    setTimeout(() => subscription.destroy(new NoAnswerError(deadline)), deadline);
  for (const each of [signal, client.retired]) each?.addEventListener('abort', stop);

  let timer: NodeJS.Timeout | undefined = watch();
  let events: RecordedEvent[] = [];
  let reached = after;
  let caughtUp = false;
  try {
    for await (const item of subscription as AsyncIterable<Item>) {
      if (item.event) events.push(item.event);
      reached = item.event?.position ?? item.checkpoint ?? reached;
      caughtUp ||= item.caughtUp === true;
      timer?.refresh();
      // Fill the batch if more is sure to come. While catching up, at least `caughtUp` will.
      const moreComes = subscription.readableLength > 0 || (!caughtUp && !item.checkpoint);
      if (moreComes && events.length < BATCH) continue;
      clearTimeout(timer);
      yield { events, reached, caughtUp };
      events = [];
      // Once it is live, silence is normal, and the channel's keep-alive notices a dead node.
      timer = caughtUp ? undefined : watch();
    }
    throw new Error('the server ended the subscription');
  } catch (error) {
    if (!signal?.aborted) throw connection.failed(client, error);
  } finally {
    clearTimeout(timer);
    for (const each of [signal, client.retired]) each?.removeEventListener('abort', stop);
    subscription.unsubscribe().catch(() => undefined);
  }
}
