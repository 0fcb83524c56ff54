import { streamOf, type Aggregate, type Fact } from '@passledger/domain';
import type { Folded } from './snapshots';
import { beginningOf, type Loaded, type StreamReader } from './stream-reader';

const MAX_STREAMS = 10_000;
/** The most events that a load reads after its start: as many as lie between two snapshots. */
const MAX_EVENTS = 24;

interface CacheEntry {
  /** Stands in for the snapshot: every event after it is read and checked at each load. */
  readonly start: Folded<unknown>;
  readonly lastSeen: unknown;
}

/** Remembers the streams loaded lately, to save reading their snapshots. The log is always read. */
export class StreamCache {
  /** The least recently used comes first. */
  private readonly entries = new Map<string, CacheEntry>();

  constructor(
    private readonly reader: Pick<StreamReader, 'load'>,
    private readonly capacity = MAX_STREAMS,
  ) {}

  /** The present state, in one read if the stream is remembered. */
  async load<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    id?: string,
  ): Promise<Loaded<State>> {
    const stream = streamOf(aggregate, id);
    const entry = this.entries.get(stream);
    const loaded = await this.reader.load(aggregate, id, entry?.start as Folded<State>);
    const wasForgotten = entry !== undefined && !this.entries.has(stream);
    const beginning = beginningOf(aggregate);
    const start = entry?.start ?? (isNear(beginning, loaded) ? beginning : loaded);
    this.forget(stream);
    // Empty streams are not kept, or guesses at unknown names would evict real accounts.
    if (loaded.revision >= 0 && isNear(start, loaded) && !wasForgotten) {
      this.entries.set(stream, { start, lastSeen: loaded.state });
      const [oldest] = this.entries.keys();
      if (oldest && this.entries.size > this.capacity) this.forget(oldest);
    }
    return loaded;
  }

  /** The state at the last load. It may be stale, so use it only to prefetch, and never to decide. */
  lastSeen<State, Event extends Fact>(aggregate: Aggregate<State, Event>, id?: string): State {
    const entry = this.entries.get(streamOf(aggregate, id));
    return entry ? (entry.lastSeen as State) : aggregate.initial;
  }

  forget(stream: string): void {
    this.entries.delete(stream);
  }
}

/** A stream that has grown further is evicted, because only an uncached load writes a snapshot. */
function isNear(start: Folded<unknown>, end: Folded<unknown>): boolean {
  return end.revision - start.revision < MAX_EVENTS;
}
