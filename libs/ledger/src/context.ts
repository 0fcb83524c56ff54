import { randomUUID } from 'node:crypto';
import type { Actor, Source } from '@passledger/domain';

/** An append that is about to be made, and what its caller will be told. */
export interface Intent {
  readonly stream: string;
  readonly revision: number;
  readonly eventId: string;
  readonly reply: unknown;
}

/**
 * What a handler has found out for the access record. It travels apart from the reply or refusal,
 * because those must not reveal it to the caller.
 */
export interface Noted {
  /** The account that a typed name belongs to. Unset if there is none. */
  accountName?: string;
  /** The true reason, when the caller is given a refusal that hides it. */
  result?: string;
  /** Set once an account's password has been tested: `right` if it was then accepted. */
  password?: 'tested' | 'right';
}

/** Who is asking, in which request. */
export interface Context {
  readonly actor: Actor;
  readonly correlationId: string;
  /** The caller's network address, where a door knows it. */
  readonly address?: string;
  /** Whom failures count against, where a door knows better than the actor tells. */
  readonly source?: Source;
  /** The marks that this browser was given at earlier sign-ins. */
  readonly browsers?: readonly string[];
  readonly noted: Noted;
  /** Set for a request with an idempotency key, so that a repeat can tell what a crash left. */
  readonly beforeAppend?: (intent: Intent) => Promise<void>;
}

export function contextOfActor(actor: Actor): Context {
  return { actor, correlationId: randomUUID(), noted: {} };
}

export function anonymousContext(): Context {
  return contextOfActor({ kind: 'anonymous', name: 'anonymous' });
}

/** A caller without a key, once a secret has shown whose account it is. */
export function asOwner(context: Context, accountName: string): Context {
  return { ...context, actor: { kind: 'person', name: accountName } };
}

/** As `asOwner`, but a client or a signed-in person stays the actor. */
export function asOwnerIfAnonymous(context: Context, accountName: string): Context {
  return context.actor.kind === 'anonymous' ? asOwner(context, accountName) : context;
}

export function serviceContext(): Context {
  return contextOfActor({ kind: 'service', name: 'passledger' });
}

/** For a side effect, such as counting a wrong guess, that idempotency must not take for the reply. */
export function incidental(context: Context): Context {
  return { ...context, beforeAppend: undefined };
}
