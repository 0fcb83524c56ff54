import { allOrNothing, record, refuse, type Aggregate, type Decision } from '../decider';
import {
  defineEvent,
  holds,
  identityOf,
  type Actor,
  type EventOf,
  type Instant,
} from '../envelope';
import type { Policy } from '../policy/policy';
import { faultOfRequirements, type Requirements } from './requirements';

/** A person by account name, or an API client by id. */
export interface SystemOwner {
  readonly kind: 'person' | 'client';
  readonly name: string;
}

export const SYSTEM_EVENTS = {
  SystemRegistered: defineEvent<{ name: string; owner: SystemOwner }>(),
  SystemOwnerChanged: defineEvent<{ owner: SystemOwner }>(),
  SystemRequirementsSet: defineEvent<{ requirements: Requirements; policyVersion: number }>(),
};
export type SystemEvent = EventOf<typeof SYSTEM_EVENTS>;

export interface RegisteredSystem {
  readonly status: 'registered';
  readonly name: string;
  readonly owner: SystemOwner;
  readonly requirements: Requirements;
  readonly requirementsSetAt: Instant;
}

export type System = { readonly status: 'unregistered' } | RegisteredSystem;

export const systems: Aggregate<System, SystemEvent> = {
  category: 'system',
  initial: { status: 'unregistered' },
  evolve(system, event) {
    const requirementsSetAt = event.occurredAt;
    if (event.type === 'SystemRegistered') {
      return { ...event.data, status: 'registered', requirements: {}, requirementsSetAt };
    }
    if (system.status !== 'registered') return system;
    return event.type === 'SystemOwnerChanged'
      ? { ...system, owner: event.data.owner }
      : { ...system, requirements: event.data.requirements, requirementsSetAt };
  },
  secretsOf: () => [],
};

export const NO_SUCH_SYSTEM = refuse('not-found', 'There is no such system.');
export const NOT_THE_OWNER = refuse('forbidden', 'The system belongs to another owner.');

export function isHeightened(system: RegisteredSystem): boolean {
  return Object.keys(system.requirements).length > 0;
}

export function mayManage(actor: Actor, system: RegisteredSystem): boolean {
  return holds(actor, 'admin') || identityOf(actor) === identityOf(system.owner);
}

export function registerSystem(
  system: System,
  command: { name: string; owner: SystemOwner; requirements: Requirements },
  inForce: { policy: Policy; version: number },
): Decision<SystemEvent> {
  if (system.status === 'registered') return refuse('already-exists', 'This system name is taken.');
  const { name, owner, requirements } = command;
  return allOrNothing(
    record({ type: 'SystemRegistered', data: { name, owner } }),
    requirementsSet({}, requirements, inForce),
  );
}

export function changeSystemOwner(system: System, owner: SystemOwner): Decision<SystemEvent> {
  if (system.status !== 'registered') return NO_SUCH_SYSTEM;
  if (identityOf(owner) === identityOf(system.owner)) return record();
  return record({ type: 'SystemOwnerChanged', data: { owner } });
}

/** Clauses 11 and 12a. */
export function setSystemRequirements(
  system: System,
  command: { actor: Actor; requirements: Requirements },
  inForce: { policy: Policy; version: number },
): Decision<SystemEvent> {
  if (system.status !== 'registered') return NO_SUCH_SYSTEM;
  if (!mayManage(command.actor, system)) return NOT_THE_OWNER;
  return requirementsSet(system.requirements, command.requirements, inForce);
}

function requirementsSet(
  before: Requirements,
  { secondFactor, ...others }: Requirements,
  { policy, version: policyVersion }: { policy: Policy; version: number },
): Decision<SystemEvent> {
  const requirements: Requirements = secondFactor ? { ...others, secondFactor } : others;
  const fault = faultOfRequirements(requirements, policy);
  if (fault) {
    return refuse('invalid-requirement', `${fault.field} ${fault.reason}.`, { field: fault.field });
  }
  const fields = Object.keys({ ...before, ...requirements }) as (keyof Requirements)[];
  if (fields.every((field) => before[field] === requirements[field])) return record();
  return record({ type: 'SystemRequirementsSet', data: { requirements, policyVersion } });
}
