import { MINUTE, notificationId, NOTIFYING_EVENTS } from '@passledger/domain';
import { Backoff, Lease, retryIfStale, type Consumer, type RunContext } from '@passledger/ledger';
import {
  countWaitingNotifications,
  Projector,
  type OwedNotification,
} from '@passledger/projections';
import { StoreUnavailableError } from '@passledger/storage';
import type { Logger } from 'pino';
import { NotificationSender, type Progress } from './notification-sender';
import { Queue, type QueuedMail } from './queue';

/** How often a pass that is waiting for the server renews its lease and looks for new notifications. */
const POLL_MS = 250;
/** How long a stop waits for the server. A mail that is aborted may arrive twice. */
const STOP_GRACE_MS = 5000;

/** The key under which the mail server as a whole is backed off. */
const SERVER = 'server';

/** Waits 1 s after the first failure, and twice as long after each further one. */
function doublingUpTo(maxMs: number): Backoff {
  return new Backoff((failures) => Math.min(1000 * 2 ** (failures - 1), maxMs));
}

function firstOf(tasks: Iterable<Promise<void>>, orAfterMs: number): Promise<void> {
  let timer: NodeJS.Timeout;
  const elapsed = new Promise<void>((resolve) => (timer = setTimeout(resolve, orAfterMs)));
  return Promise.race([...tasks, elapsed]).finally(() => {
    clearTimeout(timer);
  });
}

/** Works through the outbox. It holds the lease only while a notification is due or under way. */
export class Dispatcher implements Consumer {
  readonly name = 'mail';
  readonly everyMs = MINUTE;
  readonly wakesOn = [...NOTIFYING_EVENTS, 'MailResendRequested'] as const;
  private readonly outage = doublingUpTo(30_000);
  private readonly retries = doublingUpTo(15 * MINUTE);

  constructor(
    private readonly projector: Projector,
    private readonly sender: NotificationSender,
    private readonly lease: Lease,
    private readonly logger: Logger,
  ) {}

  /** Sends all that is due. While anything is left waiting, it asks to run again in a second. */
  async run({ signal: stopping }: RunContext): Promise<number | undefined> {
    const queue = new Queue((notification) => this.retries.isDue(notificationId(notification)));
    const underWay = new Map<QueuedMail, Promise<void>>();
    const giveUp = new AbortController();
    let stoppedAt = Infinity;
    // A failure of the store ends the pass, but only after the mail that is under way has finished.
    let fault: { error: unknown } | undefined;
    const remember = (error: unknown): undefined => void (fault ??= { error });

    for (;;) {
      const busy = [...underWay.keys()];
      const mayStart = !stopping.aborted && !fault && this.outage.isDue(SERVER);
      const next = mayStart
        ? await this.projector.read((tables) => queue.next(tables, busy)).catch(remember)
        : undefined;
      if (!next && busy.length === 0) break;

      // The lease is renewed while a slow server answers, or another instance would send again.
      const holdsLease = await this.lease.hold().catch(remember);
      if (next && holdsLease) {
        const task = this.attempt(next.notification, giveUp.signal).catch(remember);
        underWay.set(
          next,
          task.finally(() => underWay.delete(next)),
        );
        continue;
      }
      if (busy.length === 0) break;

      if (stopping.aborted) stoppedAt = Math.min(stoppedAt, Date.now());
      if (Date.now() - stoppedAt > STOP_GRACE_MS) giveUp.abort();
      if (underWay.size === busy.length) await firstOf(underWay.values(), POLL_MS);
    }

    if (fault) throw fault.error;
    if ((await this.projector.read(countWaitingNotifications)) > 0) return 1000;
    // Nothing is waiting, so another instance has sent whatever failed here.
    this.retries.resetAll();
    return undefined;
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
      // Several mails may fail together in one outage, and that counts as one failure.
      if (this.outage.isDue(SERVER)) this.outage.fail(SERVER);
    } else if (progress === 'deferred') {
      this.retries.fail(id);
    } else {
      this.retries.reset(id);
      if (this.outage.isDue(SERVER)) this.outage.reset(SERVER);
    }
  }
}
