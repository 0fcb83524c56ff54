/** An RFC 3339 time in UTC with milliseconds, so that two of them compare as text. */
export type Instant = string;

/** The id of a vault entry. The log refers to every secret and personal detail by one. */
export type VaultId = string;

export interface Actor {
  /** `operator` holds the data folder and master key; `service` is Passledger's own timer. */
  readonly kind: 'client' | 'person' | 'operator' | 'service' | 'anonymous';
  /** A client's name or a person's account name. */
  readonly name: string;
  /** A client's id: names need not be unique. */
  readonly id?: string;
  /** The roles that the actor held when it acted. */
  readonly roles?: readonly Role[];
}

export const ROLES = [
  'admin',
  'provisioner',
  'helpdesk',
  'security',
  'system-owner',
  'verifier',
  'auditor',
  'viewer',
  'directory',
  'subscriber',
] as const;
export type Role = (typeof ROLES)[number];

export function holds(actor: Actor, ...roles: readonly Role[]): boolean {
  return (actor.roles ?? []).some((held) => held === 'admin' || roles.includes(held));
}

/** A string that identifies an actor, for comparing one with another. */
export function identityOf(actor: Pick<Actor, 'kind' | 'name' | 'id'>): string {
  return `${actor.kind}:${actor.id ?? actor.name}`;
}

/** What happened: the part of an event that a decider produces. */
export interface Fact<Type extends string = string, Data = object> {
  readonly type: Type;
  readonly data: Data;
}

export interface EventDefinition<Data> {
  /** The version that this release writes. Raising it needs an upcaster for the older ones. */
  readonly version: number;
  /** Never set: it only carries the type. */
  readonly data?: Data;
}

/** Declares a type of event and its data, as one entry in a table such as `ACCOUNT_EVENTS`. */
export function defineEvent<Data = Record<string, never>>(version = 1): EventDefinition<Data> {
  return { version };
}

/** The union of the events that a table declares. */
export type EventOf<Table> = {
  [Type in keyof Table & string]: Table[Type] extends EventDefinition<infer Data>
    ? Fact<Type, Data>
    : never;
}[keyof Table & string];

/** Where, when and by whom. With the fact, this is everything that an event's hash covers. */
export interface Envelope {
  readonly id: string;
  readonly stream: string;
  /** Counts from 0 within the stream. */
  readonly revision: number;
  /** The version of this type's `data`. */
  readonly version: number;
  readonly occurredAt: Instant;
  readonly actor: Actor;
  /** Shared by the events of one request. */
  readonly correlationId: string;
  /** The hash of the event before it in the stream; null for the first. */
  readonly previousHash: string | null;
}

export interface Seal {
  /** SHA-256, in hex, of the envelope and fact as canonical JSON (RFC 8785). */
  readonly hash: string;
  /** Names the key behind `mac`. */
  readonly keyId: string;
  /** HMAC-SHA-256 of `hash`, in hex, under a key that the store cannot read. */
  readonly mac: string;
}

/** Where a store keeps an event. Not hashed, because a migration changes it. */
export interface Placement {
  /** Grows along the whole log, with gaps. */
  readonly position: number;
  /** Opaque: resumes reading just after this event. */
  readonly cursor: string;
}

export type Dated<F extends Fact> = F & Pick<Envelope, 'occurredAt' | 'actor'>;
export type Sealed<F extends Fact = Fact> = F & Envelope & Seal;
export type Recorded<F extends Fact = Fact> = Sealed<F> & Placement;
