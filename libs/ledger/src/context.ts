import { randomUUID } from 'node:crypto';
import type { Actor } from '@passledger/domain';

/** An append that is about to be made, and what its caller will be told. */
export interface Intent {
  readonly stream: string;
  readonly revision: number;
  readonly eventId: string;
  readonly reply: unknown;
}

/** Who is asking, in which request. */
export interface Context {
  readonly actor: Actor;
  readonly correlationId: string;
  /** Set for a request with an idempotency key, so that a repeat can tell what a crash left. */
  readonly beforeAppend?: (intent: Intent) => Promise<void>;
}

export function contextOfActor(actor: Actor): Context {
  return { actor, correlationId: randomUUID() };
}

export function anonymousContext(): Context {
  return contextOfActor({ kind: 'anonymous', name: 'anonymous' });
}

/** A caller without a key, once a secret has shown whose account it is. */
export function asOwner(context: Context, accountName: string): Context {
  return { ...context, actor: { kind: 'person', name: accountName } };
}

export function serviceContext(): Context {
  return contextOfActor({ kind: 'service', name: 'passledger' });
}

/** For an append on the way to a request's own, such as counting a wrong guess. */
export function incidental({ actor, correlationId }: Context): Context {
  return { actor, correlationId };
}
