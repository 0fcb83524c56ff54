import {
  jsonEvent,
  NO_STREAM,
  START,
  type EventData,
  type Position,
  type RecordedEvent,
} from '@eventstore/db-client';
import { isCategory, parseStream, type Recorded, type Sealed } from '@passledger/domain';
import type { EventLog } from '../event-log';
import type { Connection } from './connection';
import { follow, type Progress } from './follow';
import { fromCursor, isAfter, positionOf, toCursor } from './positions';

/** How many events of any application are read before the server is asked to filter. */
const UNFILTERED = 64;
/** Stream metadata that hides events, and lets a scavenge take them. A deletion sets `$tb`. */
const LIMITS = ['$tb', '$maxCount', '$maxAge'];
/** Past this many, foreign streams are still ignored but no longer reported. */
const MAX_FOREIGN_STREAMS = 100;

export class EventStoreDbEventLog implements EventLog {
  /** The latest stretch of `$all` known to hold none of our events, which is never read twice. */
  private gap: { after: Position | undefined; upTo: Position | undefined } | undefined;
  private readonly foreignStreams = new Set<string>();

  /** `onForeignStream` is told once of each stream that has our prefix and none of our categories. */
  constructor(
    private readonly connection: Connection,
    private readonly prefix: string,
    private readonly onForeignStream?: (name: string) => void,
    private readonly readers: readonly string[] = [],
  ) {}

  async append(events: readonly Sealed[]): Promise<'appended' | 'conflict'> {
    const [first] = events;
    if (!first) return 'appended';
    if (first.revision === 0) await this.admitReaders(first.stream);
    const last = await this.connection.append(
      this.prefix + first.stream,
      events.map(toEventData),
      first.revision === 0 ? NO_STREAM : BigInt(first.revision - 1),
    );
    // A deleted stream accepts the events, but at other revisions than those that were sealed.
    return last === first.revision + events.length - 1 ? 'appended' : 'conflict';
  }

  async readStream(stream: string, from: number, limit: number): Promise<Recorded[]> {
    const options = { fromRevision: BigInt(from), maxCount: limit };
    const events = await this.connection.readStream(this.prefix + stream, options);
    // A tombstone must raise the alarm, not pass for an account that never was.
    if (events === 'tombstoned') {
      return [{ stream, revision: from, type: '$streamDeleted', position: 0 } as Recorded];
    }
    return events.map((event) => this.toRecorded(event));
  }

  async readAll(after: string | undefined, limit: number): Promise<Recorded[]> {
    const cursor = fromCursor(after);
    const { gap } = this;
    const from =
      gap && !isAfter(gap.after, cursor) && isAfter(gap.upTo, cursor) ? gap.upTo : cursor;

    // Most callers are at the end already, and one plain read tells them so.
    const near = await this.connection.readAll({
      fromPosition: from ?? START,
      maxCount: UNFILTERED,
    });
    const events = near.filter((event) => this.isOurs(event) && isAfter(event.position, from));
    let reached = near.at(-1)?.position;
    if (near.length === UNFILTERED && events.length < limit) {
      for await (const progress of this.follow(reached)) {
        events.push(...progress.events);
        reached = progress.reached;
        if (progress.caughtUp || events.length >= limit) break;
      }
    }

    if (isAfter(reached, this.gap?.upTo)) {
      this.gap = { after: events.at(-1)?.position ?? cursor, upTo: reached };
    }
    return events.slice(0, limit).map((event) => this.toRecorded(event));
  }

  async *subscribe(after: string | undefined, signal: AbortSignal): AsyncIterable<Recorded[]> {
    const from = fromCursor(after);
    for await (const { events } of this.follow(from, signal)) {
      if (events.length > 0) yield events.map((event) => this.toRecorded(event));
    }
  }

  /**
   * The server has no ACL for a prefix, and its default covers the vault too, so each stream needs
   * its own. It goes before the first event, so that no crash can leave a stream without one.
   * Metadata that is already there, an administrator's or a deletion's, is left alone.
   */
  private async admitReaders(stream: string): Promise<void> {
    if (this.readers.length === 0) return;
    const acl = jsonEvent({ type: '$metadata', data: { $acl: { $r: [...this.readers] } } });
    await this.connection.append(`$$${this.prefix}${stream}`, [acl], NO_STREAM);
  }

  private async *follow(
    after: Position | undefined,
    signal?: AbortSignal,
  ): AsyncIterable<Progress> {
    const prefixes = [this.prefix, `$$${this.prefix}`];
    for await (const progress of follow(this.connection, prefixes, after, signal)) {
      yield { ...progress, events: progress.events.filter((event) => this.isOurs(event)) };
    }
  }

  /** Metadata that truncates one of our streams counts as a forged event, and so raises the alarm. */
  private isOurs({ streamId, data }: RecordedEvent): boolean {
    if (!streamId.startsWith(`$$${this.prefix}`)) return this.isOurStream(streamId);
    const text = ArrayBuffer.isView(data) ? Buffer.from(data).toString() : JSON.stringify(data);
    return (
      LIMITS.some((limit) => text.includes(`"${limit}"`)) && this.isOurStream(streamId.slice(2))
    );
  }

  /** A stream of an unknown category is ignored without an alarm, since no decision reads it. */
  private isOurStream(name: string): boolean {
    if (!name.startsWith(this.prefix)) return false;
    if (isCategory(parseStream(name.slice(this.prefix.length)).category)) return true;
    if (!this.foreignStreams.has(name) && this.foreignStreams.size < MAX_FOREIGN_STREAMS) {
      this.foreignStreams.add(name);
      this.onForeignStream?.(name);
    }
    return false;
  }

  /** The metadata may be forged, so the stream, revision and position come from the server. */
  private toRecorded(event: RecordedEvent): Recorded {
    const { id, type, streamId, revision, isJson } = event;
    const position = positionOf(event);
    const metadata: unknown = event.metadata;
    const isEnvelope = Object.prototype.toString.call(metadata) === '[object Object]';
    return {
      ...((isEnvelope ? metadata : {}) as Sealed),
      id,
      type,
      data: (isJson ? event.data : {}) as object,
      stream: streamId.slice(streamId.indexOf(this.prefix) + this.prefix.length),
      // A tombstone's revision is 2^63 - 1.
      revision: Math.min(Number(revision), Number.MAX_SAFE_INTEGER),
      position: Number(position.commit),
      cursor: toCursor(position),
    };
  }
}

function toEventData({ id, type, data, stream, revision, ...metadata }: Sealed): EventData {
  return jsonEvent({ id, type, data: data as Record<string, unknown>, metadata });
}
