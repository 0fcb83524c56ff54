import { later, streamOf, versionOf } from '@passledger/domain';
import type { Aggregate, Damage, Fact, Instant, Recorded, Sealed } from '@passledger/domain';
import { pagesOfStream, type EventLog } from '@passledger/storage';
import type { Clock } from './clock';
import { isAuthentic } from './event-seal';
import type { Keyring } from './keyring';
import type { Folded, Snapshots } from './snapshots';

export interface Loaded<State> extends Folded<State> {
  readonly stream: string;
  /** Never before the stream's last event, so that a clock stepping back revives nothing. */
  readonly now: Instant;
}

export class DamagedStreamError extends Error {
  constructor(readonly damage: Damage) {
    super(`Stream ${damage.stream} fails its integrity check at revision ${damage.revision}.`);
  }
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

/** Reads streams from the log itself, trusting no event that is not sealed and chained. */
export class StreamReader {
  constructor(
    private readonly log: EventLog,
    private readonly snapshots: Snapshots,
    private readonly keyring: Keyring,
    private readonly clock: Clock,
    private readonly onDamage: (damage: Damage) => void,
  ) {}

  /** The present state. Given an earlier one, it reads only what has happened since. */
  async load<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    id?: string,
    known?: Folded<State>,
  ): Promise<Loaded<State>> {
    const stream = streamOf(aggregate, id);
    let folded = known ?? (await this.snapshots.read<State>(stream)) ?? beginningOf(aggregate);
    const first = folded.revision;
    // The last known event is read again: if it has gone, the stream was cut short.
    let anchored = first < 0;
    for await (const page of pagesOfStream(this.log, stream, Math.max(first, 0))) {
      for (const event of page) {
        if (anchored) folded = fold(aggregate, folded, this.checked<Event>(event, stream, folded));
        else if (event.hash === folded.hash) anchored = true;
        else throw this.damaged({ stream, revision: first, fault: 'chain' });
      }
    }
    if (!anchored) throw this.damaged({ stream, revision: first, fault: 'chain' });

    const { state, revision, hash, lastEventAt } = folded;
    if (!known && revision - first >= SNAPSHOT_EVERY) await this.snapshots.write(stream, folded);
    const now = later(this.clock.now(), lastEventAt);
    return { state, revision, hash, lastEventAt, stream, now };
  }

  /** Each event from the first, with the state that it led to. */
  async *replay<State, Event extends Fact>(
    aggregate: Aggregate<State, Event>,
    id?: string,
  ): AsyncIterable<{ event: Recorded<Event>; state: State }> {
    const stream = streamOf(aggregate, id);
    let folded = beginningOf(aggregate);
    for await (const page of pagesOfStream(this.log, stream)) {
      for (const unchecked of page) {
        const event = this.checked<Event>(unchecked, stream, folded);
        folded = fold(aggregate, folded, event);
        yield { event, state: folded.state };
      }
    }
  }

  private checked<Event extends Fact>(
    event: Recorded,
    stream: string,
    before: Folded<unknown>,
  ): Recorded<Event> {
    const revision = before.revision + 1;
    if (!isAuthentic(event, this.keyring)) throw this.damaged({ stream, revision, fault: 'seal' });
    if (event.previousHash !== before.hash)
      throw this.damaged({ stream, revision, fault: 'chain' });
    requireKnownVersion(event);
    return event as Recorded<Event>;
  }

  private damaged(damage: Damage): DamagedStreamError {
    this.onDamage(damage);
    return new DamagedStreamError(damage);
  }
}

/** To pass over an event from a newer release might be to pass over a suspension. */
export function requireKnownVersion(event: Sealed): void {
  if (event.version > versionOf(event.type)) {
    throw new Error(`${event.type} version ${event.version} comes from a newer release. Upgrade.`);
  }
}
