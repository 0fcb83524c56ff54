import {
  URGENCIES,
  waitingNotifications,
  type OwedNotification,
  type Tables,
  type Urgency,
} from '@passledger/projections';

export interface Turn {
  readonly notification: OwedNotification;
  readonly urgency: Urgency;
}

/** Microsoft 365 takes three connections from one sender. */
const MAX_UNDER_WAY = 3;
/** How often a long pass goes back for notifications that have become due again. */
const REWIND_MS = 5000;

/**
 * Says which notification goes next, in one pass. A reader has one mail under way at a time, and each
 * urgency leaves a place free for every greater one, so no one's mail holds up another's link.
 */
export class Queue {
  /** For each urgency, the sequence up to which this pass has nothing left to start. */
  private passed = [0, 0, 0];
  private rewoundAt = Date.now();

  constructor(private readonly isDue: (notification: OwedNotification) => boolean) {}

  next(tables: Tables, underWay: readonly Turn[]): Turn | undefined {
    if (Date.now() - this.rewoundAt > REWIND_MS) {
      this.passed = [0, 0, 0];
      this.rewoundAt = Date.now();
    }
    const busy = underWay.map(({ notification }) => notification.accountName);
    for (const urgency of URGENCIES) {
      const taken = underWay.filter((turn) => turn.urgency >= urgency).length;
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
    for (let after = this.passed[urgency] ?? 0; ;) {
      const notifications = waitingNotifications(tables, urgency, after);
      if (notifications.length === 0) return undefined;
      for (const notification of notifications) {
        after = notification.sequence;
        const isBusy = busy.includes(notification.accountName);
        skippedOne ||= isBusy;
        if (!skippedOne) this.passed[urgency] = after;
        if (!isBusy && this.isDue(notification)) return notification;
      }
    }
  }
}
