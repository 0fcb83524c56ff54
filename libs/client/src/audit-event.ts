import type { EventData } from './event-data';
import type { LogEvent } from './types';

/** An event of one type. A field that this release does not know reads as `unknown`. */
export interface EventOfType<Type extends keyof EventData> extends LogEvent {
  type: Type;
  data: EventData[Type] & Record<string, unknown>;
}

type FieldsOf<Data> = Data extends unknown
  ? string extends keyof Data
    ? never
    : keyof Data
  : never;

/**
 * An event of a type that a later release added. It lets a program compare `type` with any text.
 * No test of `type` can rule it out, so the known fields are `never` here, and widen nothing.
 */
export interface LaterEvent extends LogEvent {
  data: Record<FieldsOf<EventData[keyof EventData]>, never> & Record<string, unknown>;
}

/** A `LogEvent` whose `data` is narrowed by a test of its `type`. */
export type AuditEvent =
  { [Type in keyof EventData]: EventOfType<Type> }[keyof EventData] | LaterEvent;
