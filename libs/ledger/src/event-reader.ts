import { upcast } from '@passledger/domain';
import type { Damage, DomainEvent, Fact, Recorded } from '@passledger/domain';
import { pagesOfLog, eventsOfStream, type EventLog } from '@passledger/storage';
import { isAuthentic } from './event-seal';
import type { Keyring } from './keyring';

/** Says which event is stored where. It is unchecked, so use it only to keep a place in the log. */
export type EventHeader = Pick<
  Recorded,
  'id' | 'stream' | 'revision' | 'position' | 'cursor' | 'occurredAt'
>;

export interface EventPage {
  readonly events: Recorded<DomainEvent>[];
  /** Where to resume. It moves past forged events too, although `events` leaves them out. */
  readonly last: EventHeader;
}

export class DamagedStreamError extends Error {
  constructor(readonly damage: Damage) {
    super(`Stream ${damage.stream} fails its integrity check at revision ${damage.revision}.`);
  }
}

/**
 * The one way to read events: it checks each event's seal, and then upcasts it. Whoever can write
 * to the store can add events, so one that fails its seal is reported and never handed on.
 */
export class EventReader {
  constructor(
    private readonly log: EventLog,
    private readonly keyring: Keyring,
    private readonly onDamage: (damage: Damage) => void,
  ) {}

  /**
   * Every event of a stream after a known one, for folding into a state. A state must not miss an
   * event, so this throws `DamagedStreamError` if one is forged, missing or out of order.
   */
  async *chain<Event extends Fact>(
    stream: string,
    known: { readonly revision: number; readonly hash: string | null },
  ): AsyncIterable<Recorded<Event>> {
    let previous = known;
    // The known event is read again: if it has gone, the stream was cut short.
    let anchored = known.revision < 0;
    for await (const stored of eventsOfStream(this.log, stream, Math.max(known.revision, 0))) {
      if (!anchored) {
        if (stored.hash !== known.hash) this.refuse(stream, known.revision, 'chain');
        anchored = true;
        continue;
      }
      const revision = previous.revision + 1;
      if (!isAuthentic(stored, this.keyring)) this.refuse(stream, revision, 'seal');
      if (stored.previousHash !== previous.hash) this.refuse(stream, revision, 'chain');
      previous = stored;
      yield upcast(stored) as Recorded<Event>;
    }
    if (!anchored) this.refuse(stream, known.revision, 'chain');
  }

  /** The authentic ones among `limit` events of a stream, from revision `from` on. */
  async slice(stream: string, from: number, limit: number): Promise<Recorded<DomainEvent>[]> {
    return this.authentic(await this.log.readStream(stream, from, limit));
  }

  /** The whole log, from a cursor to its present end. */
  pages(after?: string): AsyncIterable<EventPage> {
    return this.checked(pagesOfLog(this.log, after));
  }

  /** Like `pages`, and then each new event as it comes, until the signal aborts. */
  subscribe(after: string | undefined, signal: AbortSignal): AsyncIterable<EventPage> {
    return this.checked(this.log.subscribe(after, signal));
  }

  async headerAt(stream: string, revision: number): Promise<EventHeader | undefined> {
    return (await this.log.readStream(stream, revision, 1))[0];
  }

  async headerAfter(cursor: string | undefined): Promise<EventHeader | undefined> {
    return (await this.log.readAll(cursor, 1))[0];
  }

  private async *checked(pages: AsyncIterable<Recorded[]>): AsyncIterable<EventPage> {
    for await (const page of pages) {
      const last = page.at(-1);
      if (last) yield { events: this.authentic(page), last };
    }
  }

  private authentic(page: readonly Recorded[]): Recorded<DomainEvent>[] {
    return page.flatMap((stored) => {
      if (isAuthentic(stored, this.keyring)) return upcast(stored) as Recorded<DomainEvent>;
      this.onDamage({ stream: stored.stream, revision: stored.revision, fault: 'seal' });
      return [];
    });
  }

  private refuse(stream: string, revision: number, fault: Damage['fault']): never {
    this.onDamage({ stream, revision, fault });
    throw new DamagedStreamError({ stream, revision, fault });
  }
}
