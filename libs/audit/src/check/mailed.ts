import type { Notification, NotificationKind } from '@passledger/domain';
import type { ScratchMap } from '../scratch';
import { refOf, timeOf, type AuditEvent, type EventRef } from './audit-event';
import { done, undone } from './background-work';
import type { ReplayState } from './state';
import {
  blame,
  breach,
  KEPT,
  lookUp,
  note,
  onTypesOf,
  type ByType,
  type Caveat,
  type Finding,
  type Heading,
  type Judge,
  type Statement,
} from './statement';

/** The accounts that must be mailed. Null stands for the security team. */
type Mailboxes = readonly (string | null)[] | false;

interface Definition extends Heading {
  /** For each kind of notification, the events that call for it. */
  readonly notifications: Partial<Record<NotificationKind, ByType<Mailboxes>>>;
}

export const toOwner = ({ subject }: AuditEvent): Mailboxes => [subject];
export const toSecurity = (): Mailboxes => [null];

interface Owed {
  /** Such as "The lock-notice mail to ada". */
  readonly name: string;
  readonly cause: EventRef;
  /** The copies that need no further attempt. */
  readonly settled: readonly number[];
  readonly refused: number;
  readonly caveat?: Caveat;
  /** The service has tried, and the log says why it could not send. */
  readonly deferred?: true;
}

type Delivery = AuditEvent<'MailSent' | 'MailRefused' | 'MailDropped'>;

/** These may be dropped once something newer replaces them. Every other kind must be sent. */
const MAY_LAPSE: readonly NotificationKind[] = [
  'claim-link',
  'recovery-link',
  'expiry-reminder',
  'expired-notice',
  'end-reminder',
  'requirements-notice',
  'group-notice',
  'address-link',
  'import-notice',
];

function keyOf({ causeId, kind, accountName }: Notification): string {
  return [causeId, kind, accountName].join();
}

function owe(owed: ScratchMap<Owed>, notification: Notification, cause: AuditEvent): void {
  const name = `The ${notification.kind} mail to ${notification.accountName ?? 'the security team'}`;
  owed.set(keyOf(notification), { name, cause: refOf(cause), settled: [], refused: 0 });
}

function caveatOf({ data: { transport } }: AuditEvent<'MailSent'>): Caveat | undefined {
  if (transport === 'smtp') return undefined;
  return transport === 'file' ? 'file' : 'unknownTransport';
}

function settle(owed: ScratchMap<Owed>, event: Delivery): Finding | undefined {
  const key = keyOf(event.data);
  const notification = owed.get(key);
  if (!notification) {
    if (event.revision === 0) return breach('No event called for this mail.');
    return event.type === 'MailDropped' ? undefined : note('The mail had already been settled.');
  }
  const { name, cause } = notification;

  if (event.type === 'MailDropped') {
    owed.delete(key);
    if (event.data.reason === 'no-recipient')
      return blame(cause, note(`${name} was not sent: there was no address.`));
    return MAY_LAPSE.includes(event.data.kind)
      ? KEPT
      : blame(cause, breach(`${name} was dropped.`));
  }
  if (notification.settled.includes(event.data.copy)) return breach('That copy had been settled.');
  const settled = [...notification.settled, event.data.copy];
  const refused = notification.refused + Number(event.type === 'MailRefused');
  const caveat = notification.caveat ?? (event.type === 'MailSent' ? caveatOf(event) : undefined);
  if (settled.length < event.data.copies) {
    owed.set(key, { ...notification, settled, refused, caveat });
    return undefined;
  }
  owed.delete(key);
  if (refused > 0)
    return blame(cause, note(`${name} was refused at ${refused} of ${settled.length} addresses.`));
  return { ...done(name, cause, timeOf(cause.occurredAt), event.at), caveat };
}

function defer(owed: ScratchMap<Owed>, event: AuditEvent<'MailDeferred'>): Finding | undefined {
  const notification = owed.get(keyOf(event.data));
  if (!notification) return breach('No such mail was waiting.');
  owed.set(keyOf(event.data), { ...notification, deferred: true });
  return undefined;
}

function oweAgain(
  owed: ScratchMap<Owed>,
  event: AuditEvent<'MailResendRequested'>,
): Finding | undefined {
  if (owed.get(keyOf(event.data))) return breach('The mail was still waiting.');
  owe(owed, event.data, event);
  return undefined;
}

/** Builds a statement that these notifications were sent, and none of them without a cause. */
export function mailed({ notifications, ...heading }: Definition): Statement {
  const kinds = Object.keys(notifications) as NotificationKind[];
  const owedIn = (state: ReplayState): ScratchMap<Owed> => state.scratch.map(heading.id);

  const onCause: Judge = (event, state) => {
    for (const kind of kinds) {
      for (const accountName of lookUp(notifications[kind] ?? {}, event, state) || [])
        owe(owedIn(state), { causeId: event.id, kind, accountName }, event);
    }
    return undefined;
  };
  const ifOurs =
    <Event extends { data: Notification }>(
      judge: (owed: ScratchMap<Owed>, event: Event) => Finding | undefined,
    ): Judge<Event> =>
    (event, state) =>
      kinds.includes(event.data.kind) ? judge(owedIn(state), event) : undefined;

  return {
    ...heading,
    on: {
      ...onTypesOf(Object.values(notifications), onCause),
      MailSent: ifOurs(settle),
      MailRefused: ifOurs(settle),
      MailDropped: ifOurs(settle),
      MailDeferred: ifOurs(defer),
      MailResendRequested: ifOurs(oweAgain),
    },
    *atEnd(state, end) {
      for (const { name, cause, deferred } of owedIn(state).values()) {
        yield deferred
          ? blame(cause, note(`${name} was still waiting for the mail server to take it.`))
          : undone(name, cause, timeOf(cause.occurredAt), end);
      }
    },
  };
}
