import {
  URGENCIES,
  waitingNotifications,
  type OwedNotification,
  type Tables,
  type Urgency,
} from '@passledger/projections';

export interface QueuedMail {
  readonly notification: OwedNotification;
  readonly urgency: Urgency;
}

/** Microsoft 365 accepts only three connections at once from one sender. */
const MAX_UNDER_WAY = 3;
/** How often a long pass goes back for notifications that have become due again. */
const REWIND_MS = 5000;

/**
 * Chooses the next notification to send. Each recipient has one mail under way at a time. Less
 * urgent mail always leaves a connection free for more urgent mail, so it never delays a link.
 */
export class Queue {
  /** For each urgency, the outbox sequence number up to which nothing is left to start. */
  private cursors = [0, 0, 0];
  private rewoundAt = Date.now();

  constructor(private readonly isDue: (notification: OwedNotification) => boolean) {}

  next(tables: Tables, underWay: readonly QueuedMail[]): QueuedMail | undefined {
    if (Date.now() - this.rewoundAt > REWIND_MS) {
      this.cursors = [0, 0, 0];
      this.rewoundAt = Date.now();
    }
    const busy = underWay.map(({ notification }) => notification.accountName);
    for (const urgency of URGENCIES) {
      const taken = underWay.filter((mail) => mail.urgency >= urgency).length;
      if (taken >= MAX_UNDER_WAY - urgency) return undefined;
      const notification = this.first(tables, urgency, busy);
      if (notification) return { notification, urgency };
    }
    return undefined;
  }

  private first(
    tables: Tables,
    urgency: Urgency,
    busy: (string | null)[],
  ): OwedNotification | undefined {
    let skippedOne = false;
    for (let after = this.cursors[urgency] ?? 0; ;) {
      const notifications = waitingNotifications(tables, urgency, after);
      if (notifications.length === 0) return undefined;
      for (const notification of notifications) {
        after = notification.sequence;
        const isBusy = busy.includes(notification.accountName);
        skippedOne ||= isBusy;
        if (!skippedOne) this.cursors[urgency] = after;
        if (!isBusy && this.isDue(notification)) return notification;
      }
    }
  }
}
