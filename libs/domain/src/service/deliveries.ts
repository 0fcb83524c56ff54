import { record, refuse, type Aggregate, type Decision } from '../decider';
import { defineEvent, type EventOf, type Instant, type VaultId } from '../envelope';
import { after, DAY, passed } from '../time';
import { explainFailure, type MailFailure } from './mail-failure';
import type { Notification } from './notifications';

/** `file` means that the mail was only written to the data folder, and reached no one. */
export type MailTransport = 'smtp' | 'file';

/** The mail to one of a notification's addresses. */
export type Copy = Notification & { copy: number; copies: number };

export type DropReason = 'superseded' | 'no-recipient';

/** The first release recorded neither a transport nor a failure. */
export const MAIL_EVENTS = {
  MailSent: defineEvent<Copy & { transport?: MailTransport }>(),
  MailDeferred: defineEvent<Copy & { failure: MailFailure }>(),
  MailRefused: defineEvent<Copy & { failure?: MailFailure; retried?: true }>(),
  MailDropped: defineEvent<Notification & { reason: DropReason }>(),
  /** The notification is owed once more, at the addresses that the account has now. */
  MailResendRequested: defineEvent<Notification & { contactId: VaultId | null }>(),
};
export type MailEvent = EventOf<typeof MAIL_EVENTS>;

/** What became of one try. `refused` is permanent, and `deferred` is tried again. */
export type MailAttempt =
  | { readonly outcome: 'sent'; readonly transport: MailTransport }
  | { readonly outcome: 'refused' | 'deferred'; readonly failure: MailFailure };

/** RFC 5321, section 4.5.4.1, asks for at least four or five days of retries. */
const MAIL_RETRY_DAYS = 5;
export const MAX_RESENDS = 3;
/** Limits the deferrals recorded for a copy, so that a server cannot fill the log. */
const MAX_DEFERRALS = 5;

interface Deferral {
  readonly failure: MailFailure;
  readonly count: number;
  /** Null while only outages have deferred the copy, because an outage never makes us give up. */
  readonly giveUpAt: Instant | null;
}

/** A notification's progress since it was last called for. */
export interface Delivery {
  /** The copies that need no further attempt. */
  readonly copies: readonly number[];
  readonly settled: boolean;
  readonly deferrals: Readonly<Partial<Record<number, Deferral>>>;
  readonly resend: { readonly count: number; readonly contactId: VaultId | null } | null;
}

const OWED: Delivery = { copies: [], settled: false, deferrals: {}, resend: null };

/** One stream for each notification. */
export const deliveries: Aggregate<Delivery, MailEvent> = {
  category: 'mail',
  initial: OWED,
  evolve(state, event) {
    switch (event.type) {
      case 'MailSent':
      case 'MailRefused': {
        const copies = [...state.copies, event.data.copy];
        return { ...state, copies, settled: copies.length >= event.data.copies };
      }
      case 'MailDeferred': {
        const { copy, failure } = event.data;
        const { count = 0, giveUpAt: earlier = null } = state.deferrals[copy] ?? {};
        const fromNow = after(event.occurredAt, MAIL_RETRY_DAYS * DAY);
        const giveUpAt = earlier ?? (failure.affects === 'this-mail' ? fromNow : null);
        const deferral = { failure, count: count + 1, giveUpAt };
        return { ...state, deferrals: { ...state.deferrals, [copy]: deferral } };
      }
      case 'MailDropped':
        return { ...state, settled: true };
      case 'MailResendRequested': {
        const count = (state.resend?.count ?? 0) + 1;
        return { ...OWED, resend: { count, contactId: event.data.contactId } };
      }
    }
  },
  secretsOf: () => [],
};

/** A deferral is recorded only if it is the first, starts the retry period, or has a new cause. */
export function noteMailAttempt(
  delivery: Delivery,
  copy: Copy,
  attempt: MailAttempt,
  now: Instant,
): Decision<MailEvent> {
  if (delivery.settled || delivery.copies.includes(copy.copy)) return record();
  if (attempt.outcome === 'sent') {
    return record({ type: 'MailSent', data: { ...copy, transport: attempt.transport } });
  }
  const { failure } = attempt;
  const data = { ...copy, failure };
  if (attempt.outcome === 'refused') return record({ type: 'MailRefused', data });

  const last = delivery.deferrals[copy.copy];
  const isAboutThisMail = failure.affects === 'this-mail';
  if (isAboutThisMail && passed(last?.giveUpAt ?? null, now)) {
    return record({ type: 'MailRefused', data: { ...data, retried: true } });
  }
  const isNews =
    !last ||
    (isAboutThisMail && last.giveUpAt === null) ||
    (last.count < MAX_DEFERRALS && explainFailure(last.failure) !== explainFailure(failure));
  return isNews ? record({ type: 'MailDeferred', data }) : record();
}

export function dropNotification(
  delivery: Delivery,
  notification: Notification,
  reason: DropReason,
): Decision<MailEvent> {
  return delivery.settled
    ? record()
    : record({ type: 'MailDropped', data: { ...notification, reason } });
}

export function resendNotification(
  delivery: Delivery,
  notification: Notification,
  contactId: VaultId | null,
): Decision<MailEvent> {
  if (!delivery.settled) {
    return refuse('already-exists', 'This mail is still waiting, and is tried again by itself.');
  }
  if ((delivery.resend?.count ?? 0) >= MAX_RESENDS) {
    return refuse('closed', `A mail can be sent again only ${MAX_RESENDS} times.`);
  }
  return record({ type: 'MailResendRequested', data: { ...notification, contactId } });
}
