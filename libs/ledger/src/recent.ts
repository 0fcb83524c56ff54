import { streamOf, type Aggregate, type Fact } from '@passledger/domain';
import type { Folded } from './snapshots';
import type { Loaded, StreamReader } from './stream-reader';

const MAX_STREAMS = 10_000;
/** Only a load that starts from nothing leaves a snapshot, so one is made after so many events. */
const MAX_EVENTS = 24;

interface Memory {
  readonly folded: Folded<unknown>;
  /** The revision at which the stream was last loaded from nothing. */
  readonly since: number;
}

/** States that were loaded lately. They spare reading a snapshot, and never reading the log. */
export class Recent {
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
    const loaded = await this.reader.load(aggregate, id, memory?.folded as Folded<State>);
    const wasForgotten = memory !== undefined && !this.memories.has(stream);
    const since = memory?.since ?? loaded.revision;
    this.forget(stream);
    // Names that no one has must not push out the others.
    if (loaded.revision >= 0 && loaded.revision - since < MAX_EVENTS && !wasForgotten) {
      this.memories.set(stream, { folded: loaded, since });
      const [oldest] = this.memories.keys();
      if (oldest && this.memories.size > this.capacity) this.forget(oldest);
    }
    return loaded;
  }

  /** May be out of date: good for guessing what else to read, and for no decision. */
  lastSeen<State, Event extends Fact>(aggregate: Aggregate<State, Event>, id?: string): State {
    const memory = this.memories.get(streamOf(aggregate, id));
    return memory ? (memory.folded.state as State) : aggregate.initial;
  }

  forget(stream: string): void {
    this.memories.delete(stream);
  }
}
