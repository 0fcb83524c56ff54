import type { Role } from '@passledger/domain';
import type { AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';

/** Who may cause an event. An administrator counts as holding every role. */
export type Party =
  | Role
  /** The person whose account it is. */
  | 'owner'
  /** The person whom a group's event names. */
  | 'member'
  /** Whoever owns the system that the event is about, with the role for it. */
  | 'its-system-owner'
  /** A caller with no key and no session. */
  | 'anonymous'
  /** The service's own background work. */
  | 'service'
  /** A command on the server, with the master key. */
  | 'operator';

/** Says what is wrong with the state in which the event happened, if anything is. */
export type Precondition<Event = AuditEvent> = (
  event: Event,
  state: ReplayState,
) => string | false | undefined;

export interface Cause<Event = AuditEvent> {
  /** By default an event must come after its stream's first event, and before the stream closes. */
  readonly position?: 'first' | 'any';
  readonly by: readonly Party[] | ((event: Event, state: ReplayState) => readonly Party[]);
  /** What must hold of the stream's state, beyond what the clauses' own statements demand. */
  readonly needs: readonly Precondition<Event>[];
}

export type Causes<Type extends AuditEvent['type']> = {
  readonly [Each in Type]: Cause<AuditEvent<Each>>;
};

/** The service never records an event that changes nothing, so an earlier one must be missing. */
export const NO_CHANGE = 'It changes nothing.';

/** The callers who may present an account's correct password. */
export const HOLDERS: readonly Party[] = ['owner', 'verifier'];
