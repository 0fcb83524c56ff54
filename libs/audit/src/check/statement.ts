import { MINUTE, type Instant } from '@passledger/domain';
import type { EventLine } from '../export/format';
import type { ClauseId } from './clauses';
import type { Past } from './past';

/**
 * A command reads the policy, clients and systems a moment before it appends, and instances'
 * clocks differ. A change in another stream binds only once it is this old.
 */
export const LEEWAY = 10 * MINUTE;

/** An event as the checks see it. */
export type Seen<Type extends EventLine['type'] = EventLine['type']> = EventLine & {
  readonly type: Type;
  readonly line: number;
  /** `occurredAt`, in milliseconds. */
  readonly at: number;
  /** The account, group, system or client that its stream is about. */
  readonly subject: string;
};

export interface EventRef {
  readonly line: number;
  readonly id: string;
  readonly stream: string;
  readonly type: string;
  readonly occurredAt: Instant;
}

/** A `note` is no breach, but something that an auditor should know, such as mail still waiting. */
export type Finding =
  | { readonly outcome: 'kept' }
  | {
      readonly outcome: 'breach' | 'note';
      readonly detail: string;
      /** The event to blame, if not the one being judged. */
      readonly event?: EventRef;
    };

/** Undefined where the statement says nothing about the event. */
type Judge<Event> = (event: Event, past: Past) => Finding | undefined;

export type Judges = { readonly [Type in EventLine['type']]?: Judge<Seen<Type>> };

/** Something that must be true of the events. It knows nothing of how the service decides. */
export interface Statement {
  readonly id: string;
  readonly clause: ClauseId;
  readonly says: string;
  readonly on?: Judges;
  readonly onAny?: Judge<Seen>;
  /** What is still owed when the log ends, at `end`. */
  readonly atEnd?: (past: Past, end: number) => Iterable<Finding & { event: EventRef }>;
}

export const KEPT: Finding = { outcome: 'kept' };

export function breach(detail: string): Finding {
  return { outcome: 'breach', detail };
}

export function must(holds: boolean, otherwise: string): Finding {
  return holds ? KEPT : breach(otherwise);
}

export function refOf({ line, id, stream, type, occurredAt }: EventRef): EventRef {
  return { line, id, stream, type, occurredAt };
}

/** A deadline in milliseconds; one that never comes is infinitely far. */
export function timeOf(deadline: Instant | null): number {
  return deadline === null ? Infinity : Date.parse(deadline);
}
