import { streamOf, type Aggregate, type Fact } from '@passledger/domain';
import type { Folded } from './snapshots';
import { beginningOf, type Loaded, type StreamReader } from './stream-reader';

const MAX_STREAMS = 10_000;
/** As many as lie between two snapshots. */
const MAX_EVENTS = 24;

interface Memory {
  /** Stands in for the snapshot: every event after it is read and checked at each load. */
  readonly start: Folded<unknown>;
  readonly lastSeen: unknown;
}

/** Streams that were loaded lately. They spare reading a snapshot, and never reading the log. */
export class StreamCache {
  /** The least recently used comes first. */
  private readonly memories = new Map<string, Memory>();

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
    const memory = this.memories.get(stream);
    const loaded = await this.reader.load(aggregate, id, memory?.start as Folded<State>);
    const wasForgotten = memory !== undefined && !this.memories.has(stream);
    const beginning = beginningOf(aggregate);
    const start = memory?.start ?? (isNear(beginning, loaded) ? beginning : loaded);
    this.forget(stream);
    // Names that no one has must not push out the others.
    if (loaded.revision >= 0 && isNear(start, loaded) && !wasForgotten) {
      this.memories.set(stream, { start, lastSeen: loaded.state });
      const [oldest] = this.memories.keys();
      if (oldest && this.memories.size > this.capacity) this.forget(oldest);
    }
    return loaded;
  }

  /** May be out of date: good for guessing what else to read, and for no decision. */
  lastSeen<State, Event extends Fact>(aggregate: Aggregate<State, Event>, id?: string): State {
    const memory = this.memories.get(streamOf(aggregate, id));
    return memory ? (memory.lastSeen as State) : aggregate.initial;
  }

  forget(stream: string): void {
    this.memories.delete(stream);
  }
}

/** Further on, the stream is forgotten, because only a load from nothing leaves a snapshot. */
function isNear(start: Folded<unknown>, end: Folded<unknown>): boolean {
  return end.revision - start.revision < MAX_EVENTS;
}
