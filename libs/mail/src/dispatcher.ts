import { notificationId } from '@passledger/domain';
import { Lease, retryIfStale } from '@passledger/ledger';
import {
  countWaitingNotifications,
  Projector,
  type OwedNotification,
} from '@passledger/projections';
import { StoreUnavailableError } from '@passledger/storage';
import type { Logger } from 'pino';
import { NotificationSender, type Progress } from './notification-sender';
import { Queue, type Turn } from './queue';

/** How often a pass that is waiting for the server renews its lease and looks for new notifications. */
const LOOK_MS = 250;
/** How long a stop waits for the server. A mail that is broken off may arrive twice. */
const STOP_GRACE_MS = 5000;

interface Retry {
  readonly failures: number;
  /** Real time, in milliseconds. */
  readonly at: number;
}

function nextRetry(last: Retry | undefined, maxSeconds: number): Retry {
  const failures = (last?.failures ?? 0) + 1;
  return { failures, at: Date.now() + 1000 * Math.min(2 ** (failures - 1), maxSeconds) };
}

function isOver(retry: Retry | undefined): boolean {
  return !retry || retry.at <= Date.now();
}

function firstOf(tasks: Iterable<Promise<void>>, orAfterMs: number): Promise<void> {
  let timer: NodeJS.Timeout;
  const elapsed = new Promise<void>((resolve) => (timer = setTimeout(resolve, orAfterMs)));
  return Promise.race([...tasks, elapsed]).finally(() => {
    clearTimeout(timer);
  });
}

/** Works through the outbox. It holds the lease only while a notification is due or under way. */
export class Dispatcher {
  private outage: Retry | undefined;
  private readonly retries = new Map<string, Retry>();

  constructor(
    private readonly projector: Projector,
    private readonly sender: NotificationSender,
    private readonly lease: Lease,
    private readonly logger: Logger,
  ) {}

  /** One pass over what is waiting. Resolves to true if something is left for a later one. */
  async run(stopping: AbortSignal): Promise<boolean> {
    const queue = new Queue((notification) =>
      isOver(this.retries.get(notificationId(notification))),
    );
    const underWay = new Map<Turn, Promise<void>>();
    const breakOff = new AbortController();
    let stoppedAt = Infinity;
    let fault: { error: unknown } | undefined;
    const remember = (error: unknown): undefined => void (fault ??= { error });

    for (;;) {
      const busy = [...underWay.keys()];
      const mayStart = !stopping.aborted && !fault && isOver(this.outage);
      const turn = mayStart
        ? await this.projector.read((tables) => queue.next(tables, busy)).catch(remember)
        : undefined;
      if (!turn && busy.length === 0) break;

      // Also while the server takes its time, or another instance would send the mail again.
      const isOurs = await this.lease.hold().catch(remember);
      if (turn && isOurs) {
        const task = this.attempt(turn.notification, breakOff.signal).catch(remember);
        underWay.set(
          turn,
          task.finally(() => underWay.delete(turn)),
        );
        continue;
      }
      if (busy.length === 0) break;

      if (stopping.aborted) stoppedAt = Math.min(stoppedAt, Date.now());
      if (Date.now() - stoppedAt > STOP_GRACE_MS) breakOff.abort();
      if (underWay.size === busy.length) await firstOf(underWay.values(), LOOK_MS);
    }

    if (fault) throw fault.error;
    if ((await this.projector.read(countWaitingNotifications)) > 0) return true;
    // Another instance may have sent them.
    this.retries.clear();
    return false;
  }

  /** A notification that fails waits on its own, so that it holds up no other. */
  private async attempt(notification: OwedNotification, signal: AbortSignal): Promise<void> {
    const id = notificationId(notification);
    const progress = await retryIfStale(() => this.sender.deliver(notification, signal)).catch(
      (err: unknown): Progress => {
        if (err instanceof StoreUnavailableError) throw err;
        this.logger.error({ err, notification: id }, 'A notification could not be written');
        return 'deferred';
      },
    );
    if (progress === 'outage') {
      // Notifications that were under way together have met one outage.
      if (isOver(this.outage)) this.outage = nextRetry(this.outage, 30);
    } else if (progress === 'deferred') {
      this.retries.set(id, nextRetry(this.retries.get(id), 900));
    } else {
      this.retries.delete(id);
      if (isOver(this.outage)) this.outage = undefined;
    }
  }
}
