import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import {
  applyDecorators,
  Header,
  Injectable,
  StreamableFile,
  type OnModuleDestroy,
} from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { MessageType } from '@passledger/bus';
import { identityOf } from '@passledger/domain';
import { Problem, type AdmittedRequest } from '@passledger/http';
import { Ledger, Refused } from '@passledger/ledger';
import type { Feed } from '@passledger/queries';
import { BearerGuard } from './bearer-guard';

/** Each kind of feed has this many, so that subscribers cannot shut the auditors out. */
const MAX_FEEDS = 100;
const HEARTBEAT = ': alive\n\n';
const EVENT_STREAM = { type: 'text/event-stream' };

/** Throws once the reader may read no more. */
type Readmit = () => Promise<void>;

/** One server-sent event. Its id is the cursor that resumes after it. */
export interface FeedMessage {
  readonly id: string;
  readonly event?: string;
  readonly data: object;
}

type MessageFeed<Item> = Feed<Item> & { readonly messageOf: (item: Item) => FeedMessage };

export function FeedHeaders(): MethodDecorator {
  return applyDecorators(
    ApiHeader({ name: 'Last-Event-ID', required: false }),
    // Asks nginx to pass each event on at once.
    Header('x-accel-buffering', 'no'),
  );
}

/** Serves the log and the signals as server-sent events. */
@Injectable()
export class EventFeeds implements OnModuleDestroy {
  /** This is well below the time after which the server or a proxy drops a silent connection. */
  heartbeatMs = 15_000;
  private readonly open = new Map<AbortController, { kind: MessageType; caller?: string }>();

  constructor(
    private readonly ledger: Ledger,
    private readonly guard: BearerGuard,
  ) {}

  /**
   * Answers with the feed that `begin` opens, for as long as the caller may send its query. One
   * caller may have `share` feeds of this kind open.
   */
  async answer<Item>(
    request: AdmittedRequest,
    sends: MessageType,
    begin: (cursor: string | undefined) => Promise<MessageFeed<Item>>,
    share = MAX_FEEDS,
  ): Promise<StreamableFile> {
    if (request.method === 'HEAD') return new StreamableFile(Readable.from([]), EVENT_STREAM);
    const following = await begin(request.headers['last-event-id']?.toString() || undefined);
    const readmit = (): Promise<void> => this.guard.admit(request, { sends });
    const caller = identityOf(request.context.actor);
    const own = [...this.open.values()].filter(
      (each) => each.kind === sends && each.caller === caller,
    );
    if (own.length >= share) throw overloaded(`You have ${share} feeds open already.`);
    return new StreamableFile(this.follow(following, readmit, sends, caller), EVENT_STREAM);
  }

  follow<Item>(
    following: MessageFeed<Item>,
    readmit: Readmit,
    kind: MessageType,
    caller?: string,
  ): Readable {
    const { cursor } = following;
    if ([...this.open.values()].filter((each) => each.kind === kind).length >= MAX_FEEDS) {
      throw overloaded(`${MAX_FEEDS} feeds are open already.`);
    }
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const feed = new PassThrough().on('close', end);
    // The id lets a reader resume without loss even if it disconnects before its first event.
    feed.write(cursor === undefined ? HEARTBEAT : textOf({ id: cursor, event: 'start', data: {} }));
    const heartbeat = setInterval(() => {
      if (!feed.writableNeedDrain) feed.write(HEARTBEAT);
      readmit().catch(end);
    }, this.heartbeatMs);

    this.open.set(ending, { kind, caller });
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
    for (const ending of this.open.keys()) ending.abort();
  }

  /** Holds one batch at a time, and reads the next only once the reader has taken it. */
  private async pump<Item>(
    feed: PassThrough,
    { batches, messageOf }: MessageFeed<Item>,
    readmit: Readmit,
    signal: AbortSignal,
  ): Promise<void> {
    try {
      for await (const items of batches(signal)) {
        await readmit();
        for (const item of items) {
          if (!feed.write(textOf(messageOf(item)))) await once(feed, 'drain', { signal });
        }
      }
    } catch (err) {
      if (signal.aborted || err instanceof Problem || err instanceof Refused) return;
      this.ledger.logger.warn({ err }, 'A feed broke off');
    }
  }
}

function overloaded(detail: string): Problem {
  return new Problem({ code: 'overloaded', detail, retryAfterSeconds: 30 });
}

function textOf({ id, event, data }: FeedMessage): string {
  return `id: ${id}\n${event ? `event: ${event}\n` : ''}data: ${JSON.stringify(data)}\n\n`;
}
