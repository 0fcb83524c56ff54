import type { AccountEvent } from './account/events';
import type { ClientEvent } from './client/client';
import type { Sealed } from './envelope';
import type { GroupEvent } from './group/group';
import type { PolicyEvent } from './policy/history';
import type { AlarmEvent } from './service/alarms';
import type { CheckpointEvent, InstallationEvent } from './service/installation';
import type { MailEvent } from './service/letters';
import type { SystemEvent } from './system/system';

export type DomainEvent =
  | AccountEvent
  | AlarmEvent
  | CheckpointEvent
  | ClientEvent
  | GroupEvent
  | InstallationEvent
  | MailEvent
  | PolicyEvent
  | SystemEvent;

/** Any event of the log, in its envelope. */
export type LogEvent = Sealed<DomainEvent>;

/** Every type is at its first version. A later one needs an upcaster where events are read. */
export const EVENT_VERSION = 1;
