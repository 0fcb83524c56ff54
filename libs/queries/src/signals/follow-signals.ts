import { EventEmitter, once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { QueryHandler, type IQueryHandler } from '@nestjs/cqrs';
import { PassledgerQuery, SentBy } from '@passledger/bus';
import { SIGNALLED_EVENTS, type SignalType } from '@passledger/domain';
import { Ledger } from '@passledger/ledger';
import {
  FIRST_SIGNAL_CURSOR,
  lastSignalCursor,
  Projector,
  signalsAfter,
  type ListedSignal,
  type SignalFilter,
} from '@passledger/projections';
import type { Feed, FeedStart } from '../feed';
import { systemLimitOf } from './system-limit';

const BATCH_SIZE = 500;
const SIGNALLED = new Set<string>(SIGNALLED_EVENTS);

/** Streams signals as they come, starting at the cursor or else at `from`. */
@SentBy('subscriber')
export class FollowSignals extends PassledgerQuery<
  FeedStart & { types?: readonly SignalType[] },
  Feed<ListedSignal>
> {}

@QueryHandler(FollowSignals)
export class FollowSignalsHandler implements IQueryHandler<FollowSignals> {
  /** Each waiting feed listens here. The door limits how many are open. */
  private readonly arrivals = new EventEmitter<{ arrived: [] }>().setMaxListeners(0);
  private arrivalCount = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
  ) {
    projector.on('applied', (events) => {
      if (!events.some(({ type }) => SIGNALLED.has(type))) return;
      this.arrivalCount++;
      this.arrivals.emit('arrived');
    });
  }

  async execute({ context, input }: FollowSignals): Promise<Feed<ListedSignal>> {
    const filter = { types: input.types, system: await systemLimitOf(this.ledger, context.actor) };
    const cursor = await this.projector.read((tables) => {
      if (input.cursor === undefined) {
        return input.from === 'start' ? undefined : lastSignalCursor(tables);
      }
      // A bad cursor must be refused before the answer begins.
      signalsAfter(tables, input.cursor, { limit: 1 });
      return input.cursor;
    });
    return { cursor, batches: (ending) => this.batches(filter, ending, cursor) };
  }

  private async *batches(
    filter: SignalFilter,
    signal: AbortSignal,
    cursor = FIRST_SIGNAL_CURSOR,
  ): AsyncIterable<ListedSignal[]> {
    while (!signal.aborted) {
      const { batch, seen } = await this.projector.read((tables) => ({
        batch: signalsAfter(tables, cursor, { ...filter, limit: BATCH_SIZE }),
        seen: this.arrivalCount,
      }));
      cursor = batch.cursor;
      if (batch.items.length > 0) yield batch.items;
      // More may have come while the reader was taking that batch. Then we only let requests in.
      const isIdle = !batch.hasMore && seen === this.arrivalCount;
      await (isIdle ? once(this.arrivals, 'arrived', { signal }) : setImmediate());
    }
  }
}
