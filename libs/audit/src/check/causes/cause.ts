import type { Role } from '@passledger/domain';
import type { AuditEvent } from '../audit-event';
import type { ReplayState } from '../state';

/** A role, where an administrator holds them all, or one of these. */
export type Party =
  | Role
  /** The person whose account it is. */
  | 'owner'
  /** The person whom a group's event names. */
  | 'member'
  /** Whoever owns the system that the event is about, with the role for it. */
  | 'its-system-owner'
  /** A caller who has shown nothing. */
  | 'anonymous'
  /** Passledger by itself. */
  | 'service'
  /** A command on the server, with the master key. */
  | 'operator';

/** Says what is wrong with the state in which the event happened, if anything is. */
export type Precondition<Event = AuditEvent> = (
  event: Event,
  state: ReplayState,
) => string | false | undefined;

export interface Cause<Event = AuditEvent> {
  /** The kinds of stream that hold it. */
  readonly in: readonly string[];
  /** Its place in that stream, if not after the first event. Nothing follows a stream's closing. */
  readonly position?: 'first' | 'any';
  readonly by: readonly Party[] | ((event: Event, state: ReplayState) => readonly Party[]);
  /** What must be true of its target, beyond what a clause's own statement demands. */
  readonly needs: readonly Precondition<Event>[];
}

/** Every one of these types must have its entry. */
export type Causes<Type extends AuditEvent['type']> = {
  readonly [Each in Type]: Cause<AuditEvent<Each>>;
};

/** The service records no such event, so one that came before it is missing. */
export const NO_CHANGE = 'It changes nothing.';

export const ACCOUNT = { in: ['account'] };

/** Whoever can have an account's right password at hand. */
export const HOLDERS: readonly Party[] = ['owner', 'verifier'];
