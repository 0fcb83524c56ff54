import { notificationId, notificationsFor, type LogEvent } from '@passledger/domain';
import type { Ledger } from '@passledger/ledger';
import type { OwedNotification } from '@passledger/projections';

/** Reads the event behind a notification from the log, so that editing the outbox sends no mail. */
export async function causeOf(notification: OwedNotification, ledger: Ledger): Promise<LogEvent> {
  const [cause] = await ledger.events.slice(notification.stream, notification.revision, 1);
  if (
    cause &&
    notificationsFor(cause).some((each) => notificationId(each) === notificationId(notification))
  ) {
    return cause;
  }
  throw new Error('The log does not call for this notification.');
}
