import { ACCOUNT_EVENTS } from './account/events';
import { CLIENT_EVENTS } from './client/client';
import type { EventOf, Sealed } from './envelope';
import { GROUP_EVENTS } from './group/group';
import { POLICY_EVENTS } from './policy/history';
import { ALARM_EVENTS } from './service/alarms';
import { BACKUP_EVENTS } from './service/backups';
import { MAIL_EVENTS } from './service/deliveries';
import { CHECKPOINT_EVENTS, INSTALLATION_EVENTS } from './service/installation';
import { SYSTEM_EVENTS } from './system/system';
import { WEBHOOK_EVENTS } from './webhook/webhook';

const EVENTS = {
  ...ACCOUNT_EVENTS,
  ...ALARM_EVENTS,
  ...BACKUP_EVENTS,
  ...CHECKPOINT_EVENTS,
  ...CLIENT_EVENTS,
  ...GROUP_EVENTS,
  ...INSTALLATION_EVENTS,
  ...MAIL_EVENTS,
  ...POLICY_EVENTS,
  ...SYSTEM_EVENTS,
  ...WEBHOOK_EVENTS,
};

export type DomainEvent = EventOf<typeof EVENTS>;

/** Any event of the log, in its envelope. */
export type LogEvent = Sealed<DomainEvent>;

/** Every type of event, with the version of it that this release writes. */
export const EVENT_VERSIONS = Object.fromEntries(
  Object.entries(EVENTS).map(([type, { version }]) => [type, version]),
) as Readonly<Record<DomainEvent['type'], number>>;

/** 0 for a type that this release does not know. */
export function versionOf(type: string): number {
  return Object.hasOwn(EVENT_VERSIONS, type) ? EVENT_VERSIONS[type as DomainEvent['type']] : 0;
}
