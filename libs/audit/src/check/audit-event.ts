import { MINUTE, type Instant } from '@passledger/domain';
import type { EventLine } from '../export/format';

/**
 * A command reads the policy, clients and systems a moment before it appends, and instances'
 * clocks differ. A change in another stream binds only once it is this old.
 */
export const LEEWAY = 10 * MINUTE;

/** An event of the export, with the fields that the replay adds to it. */
export type AuditEvent<Type extends EventLine['type'] = EventLine['type']> = EventLine & {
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

export function refOf({ line, id, stream, type, occurredAt }: EventRef): EventRef {
  return { line, id, stream, type, occurredAt };
}

/** A deadline in milliseconds; one that never comes is infinitely far. */
export function timeOf(deadline: Instant | null): number {
  return deadline === null ? Infinity : Date.parse(deadline);
}

/** A string that identifies the event's actor, for comparing one actor with another. */
export function actorKey({ actor }: AuditEvent): string {
  return `${actor.kind} ${actor.id ?? actor.name}`;
}

export function isByAdmin({ actor }: AuditEvent): boolean {
  return actor.roles?.includes('admin') === true;
}

/** Whether the actor is the person whose account the event belongs to. */
export function isByOwner({ actor, stream }: AuditEvent): boolean {
  return actor.kind === 'person' && stream === `account-${actor.name}`;
}
