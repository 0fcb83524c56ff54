import { holds, ROLES, type Actor, type Role } from '@passledger/domain';
import { Refused } from '@passledger/ledger';
import type { Message, MessageType } from './message';

/**
 * Says who may send a message. An administrator holds every role. `owner` is the person whose
 * account or session the input names. `anyone` is for input that carries its own proof.
 */
export type Sender = Role | 'owner' | 'anyone';

interface MessageClass {
  readonly name: string;
}

const DECLARED = new Map<MessageClass, readonly Sender[]>();

/** Clause 2: says who may send a command or query, through any door. */
export function SentBy(...senders: readonly Sender[]): (type: MessageType) => void {
  return (type) => void DECLARED.set(type, senders);
}

export function declaredMessages(): MessageType[] {
  return [...DECLARED.keys()] as MessageType[];
}

export function sendersOf(type: MessageClass): readonly Sender[] {
  const senders = DECLARED.get(type);
  if (!senders) throw new Error(`${type.name} does not declare who may send it.`);
  return senders;
}

export function rolesOf(type: MessageClass): Role[] {
  return sendersOf(type).filter((sender): sender is Role => ROLES.some((role) => role === sender));
}

/** Checks only the actor's roles. Doors use it to hide a button or to refuse early. */
export function maySend(actor: Actor, type: MessageClass): boolean {
  const roles = rolesOf(type);
  return roles.length > 0 && holds(actor, ...roles);
}

export function forbidden(type: MessageClass): Refused {
  const roles = rolesOf(type);
  const needs = roles.length > 0 ? `the role ${roles.join(' or ')}` : 'a portal token';
  return new Refused({ code: 'forbidden', detail: `This needs ${needs}.` });
}

/** Returns the account that a message's input is about. */
export function accountNameIn(input: {
  session?: { accountName: string };
  accountName?: string;
}): string | undefined {
  return input.session?.accountName ?? input.accountName;
}

export function isPermitted({ constructor: type, context: { actor }, input }: Message): boolean {
  const senders = sendersOf(type);

  const isOwner = actor.kind === 'person' && actor.name === accountNameIn(input);
  return (
    senders.includes('anyone') || (senders.includes('owner') && isOwner) || maySend(actor, type)
  );
}
