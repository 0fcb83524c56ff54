import { later, streamOf } from '@passledger/domain';
import type { Aggregate, Fact, Instant, Recorded, Sealed } from '@passledger/domain';
import type { Clock } from './clock';
import type { EventReader } from './event-reader';
import type { Folded, Snapshots } from './snapshots';

export interface Loaded<State> extends Folded<State> {
  readonly stream: string;
  /** Never before the stream's last event, so that a clock stepping back revives nothing. */
  readonly now: Instant;
}

const SNAPSHOT_EVERY = 24;

export function beginningOf<State>({ initial }: { readonly initial: State }): Folded<State> {
  return { state: initial, revision: -1, hash: null, lastEventAt: '' };
}

export function fold<State, Event extends Fact>(
  aggregate: Aggregate<State, Event>,
  { state }: Folded<State>,
  event: Sealed<Event>,
): Folded<State> {
  const { revision, hash, occurredAt: lastEventAt } = event;
  return { state: aggregate.evolve(state, event), revision, hash, lastEventAt };
}

/** Folds a stream's events into its aggregate's state. */
export class StreamReader {
  constructor(
    private readonly events: EventReader,
    private readonly snapshots: Snapshots,
    private readonly clock: Clock,
  ) {}

  /** The present state. Given an earlier one, it reads only what has happened since. */
  async load<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    id?: string,
    known?: Folded<State>,
  ): Promise<Loaded<State>> {
    const stream = streamOf(aggregate, id);
    const start = known ?? (await this.snapshots.read<State>(stream)) ?? beginningOf(aggregate);
    let folded = start;
    for await (const event of this.events.chain<Event>(stream, start)) {
      folded = fold(aggregate, folded, event);
    }
    if (!known && folded.revision - start.revision >= SNAPSHOT_EVERY) {
      await this.snapshots.write(stream, folded);
    }
    return { ...folded, stream, now: later(this.clock.now(), folded.lastEventAt) };
  }

  /** Each event from the first, with the state that it led to. */
  async *replay<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    id?: string,
  ): AsyncIterable<{ event: Recorded<Event>; state: State }> {
    let folded = beginningOf(aggregate);
    for await (const event of this.events.chain<Event>(streamOf(aggregate, id), folded)) {
      folded = fold(aggregate, folded, event);
      yield { event, state: folded.state };
    }
  }
}
