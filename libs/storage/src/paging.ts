import { setImmediate } from 'node:timers/promises';
import type { Recorded } from '@passledger/domain';
import type { EventLog } from './event-log';

const PAGE = 1000;

export async function isEmpty(log: EventLog): Promise<boolean> {
  return (await log.readAll(undefined, 1)).length === 0;
}

/** The log from a cursor to its present end, a page at a time. */
export async function* pagesOfLog(
  log: EventLog,
  after?: string,
  size = PAGE,
): AsyncIterable<Recorded[]> {
  for (let cursor = after; ;) {
    const events = await log.readAll(cursor, size);
    if (events.length > 0) yield events;
    if (events.length < size) return;
    cursor = events.at(-1)?.cursor;
    // A long read must not keep requests waiting.
    await setImmediate();
  }
}

export async function* eventsOfStream(
  log: EventLog,
  stream: string,
  from: number,
): AsyncIterable<Recorded> {
  for (let next = from; ;) {
    const events = await log.readStream(stream, next, PAGE);
    const last = events.at(-1);
    yield* events;
    if (!last || events.length < PAGE) return;
    next = last.revision + 1;
    await setImmediate();
  }
}
