import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Recorded } from '@passledger/domain';
import { Problem } from '@passledger/http';
import { Ledger, Refused } from '@passledger/ledger';
import type { Following } from '@passledger/queries';

const MAX_FEEDS = 100;
const HEARTBEAT = ': alive\n\n';

/** Throws once the reader may read no more. */
type Readmit = () => Promise<void>;

/** The log as server-sent events. */
@Injectable()
export class EventFeeds implements OnModuleDestroy {
  /** This is well below the time after which the server or a proxy drops a silent connection. */
  heartbeatMs = 15_000;
  private readonly open = new Set<AbortController>();

  constructor(private readonly ledger: Ledger) {}

  follow(following: Following, readmit: Readmit): Readable {
    const { cursor } = following;
    if (this.open.size >= MAX_FEEDS) {
      const detail = `${MAX_FEEDS} feeds are open already.`;
      throw new Problem({ code: 'overloaded', detail, retryAfterSeconds: 30 });
    }
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const feed = new PassThrough().on('close', end);
    // The id lets a reader resume without loss even if it disconnects before its first event.
    feed.write(cursor === undefined ? HEARTBEAT : `id: ${cursor}\nevent: start\ndata: {}\n\n`);
    const heartbeat = setInterval(() => {
      if (!feed.writableNeedDrain) feed.write(HEARTBEAT);
      readmit().catch(end);
    }, this.heartbeatMs);

    this.open.add(ending);
    void this.pump(feed, following, readmit, ending.signal).finally(() => {
      clearInterval(heartbeat);
      this.open.delete(ending);
      // A stalled reader would never take the buffered rest, so its feed is destroyed.
      if (feed.writableNeedDrain) feed.destroy();
      else feed.end();
    });
    return feed;
  }

  onModuleDestroy(): void {
    for (const ending of this.open) ending.abort();
  }

  /** Holds one batch at a time, and reads the next only once the reader has taken it. */
  private async pump(
    feed: PassThrough,
    { batches, isForged }: Following,
    readmit: Readmit,
    signal: AbortSignal,
  ): Promise<void> {
    try {
      for await (const events of batches(signal)) {
        await readmit();
        for (const event of events) {
          if (!feed.write(messageOf(event, isForged(event)))) await once(feed, 'drain', { signal });
        }
      }
    } catch (err) {
      if (signal.aborted || err instanceof Problem || err instanceof Refused) return;
      this.ledger.logger.warn({ err }, 'A feed broke off');
    }
  }
}

/** For a forged event only its position is sent, because its content cannot be trusted. */
function messageOf(event: Recorded, isForged: boolean): string {
  const { stream, revision, position, cursor } = event;
  return isForged
    ? `id: ${cursor}\nevent: forged\ndata: ${JSON.stringify({ stream, revision, position })}\n\n`
    : `id: ${cursor}\ndata: ${JSON.stringify(event)}\n\n`;
}
