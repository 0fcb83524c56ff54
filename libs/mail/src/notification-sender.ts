import {
  deliveries,
  dropNotification,
  notificationId,
  noteMailAttempt,
  parseStream,
  type Decision,
  type Delivery,
  type Instant,
  type LogEvent,
  type MailAttempt,
  type MailEvent,
} from '@passledger/domain';
import { Lease, Ledger, serviceContext } from '@passledger/ledger';
import { hasWaitingNotifications, Projector, type OwedNotification } from '@passledger/projections';
import { causeOf } from './cause-of';
import { Composer } from './composer';
import { Mailer } from './mailer';

/** `deferred`: this notification has to wait. `outage`: every notification has to. */
export type Progress = 'settled' | 'deferred' | 'outage';

/** Sends one notification to each of its addresses, at least once, and records each copy in the log. */
export class NotificationSender {
  /** Outcomes that are not yet in the log. If the append fails, a retry must not send again. */
  private readonly unrecorded = new Map<string, MailAttempt>();

  constructor(
    private readonly ledger: Ledger,
    private readonly projector: Projector,
    private readonly composer: Composer,
    private readonly mailer: Mailer,
    private readonly lease: Lease,
  ) {}

  async deliver(owed: OwedNotification, signal: AbortSignal): Promise<Progress> {
    const { causeId, kind, accountName } = owed;
    const notification = { causeId, kind, accountName };
    const cause = await causeOf(owed, this.ledger);
    const { state: before } = await this.ledger.load(deliveries, notificationId(notification));
    if (before.settled) return 'settled';
    const recordOutcome = (
      decide: (delivery: Delivery, now: Instant) => Decision<MailEvent>,
    ): Promise<boolean> => {
      const context = { ...serviceContext(), correlationId: cause.correlationId };
      return this.ledger.run(deliveries, notificationId(notification), context, {
        decide,
        reply: ({ state }) => state.settled,
      });
    };

    const composed = await this.composer.compose(notification, cause, before.resend);
    // The address that was still owed a copy may have been removed.
    if (
      typeof composed === 'string' ||
      composed.addresses.every((_, n) => before.copies.includes(n))
    ) {
      const reason = typeof composed === 'string' ? composed : 'no-recipient';
      await recordOutcome((delivery) => dropNotification(delivery, notification, reason));
      return 'settled';
    }

    const { addresses, ...content } = composed;
    let settled = false;
    for (const [copy, to] of addresses.entries()) {
      if (before.copies.includes(copy)) continue;
      if (signal.aborted || !(await this.lease.hold())) return 'deferred';
      const id = [
        cause.occurredAt.replace(/\W/g, ''),
        notificationId(notification).replace(/@/g, '='),
        copy,
        // Mail programs hide a second mail with the same id.
        ...(before.resend ? [`resend${before.resend.count}`] : []),
      ].join('.');
      const attempt =
        this.unrecorded.get(id) ?? (await this.mailer.send({ ...content, id, to }, signal)).attempt;
      if (attempt.outcome !== 'deferred') this.unrecorded.set(id, attempt);
      const data = { ...notification, copy, copies: addresses.length };
      settled = await recordOutcome((delivery, now) =>
        noteMailAttempt(delivery, data, attempt, now),
      );
      this.unrecorded.delete(id);
      if (attempt.outcome === 'deferred' && attempt.failure.affects === 'all-mail') return 'outage';
    }
    if (!settled) return 'deferred';
    await this.destroyFormerAddresses(cause);
    return 'settled';
  }

  /** They are kept while any mail to the account waits. The vault sweep then destroys them. */
  private async destroyFormerAddresses(cause: LogEvent): Promise<void> {
    if (!('formerContactId' in cause.data)) return;
    const { id } = parseStream(cause.stream);
    if (await this.projector.read((tables) => hasWaitingNotifications(tables, id))) return;
    await this.ledger.secrets.destroy([cause.data.formerContactId]);
  }
}
