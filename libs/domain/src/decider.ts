import type { Dated, Fact, Instant, VaultId } from './envelope';
import type { Violation } from './violation';

/** Every kind of stream in the log. In a shared event store, streams of other kinds are ignored. */
const CATEGORIES = [
  'account',
  'alarm',
  'backups',
  'checkpoints',
  'client',
  'group',
  'installation',
  'mail',
  'policy',
  'system',
  'webhook',
] as const;
export type Category = (typeof CATEGORIES)[number];

export function isCategory(name: string): name is Category {
  return CATEGORIES.some((category) => category === name);
}

/** One kind of stream: how its events fold into the state that decisions read. */
export interface Aggregate<State, Event extends Fact> {
  /** The stream's name up to the first hyphen. */
  readonly category: Category;
  readonly initial: State;
  evolve(state: State, event: Dated<Event>): State;
  /** The vault entries that this state needs. An entry is destroyed once it is no longer listed. */
  secretsOf(state: State): readonly VaultId[];
}

/** A refusal can come with events: a wrong guess is refused, and counted. */
export interface Decision<Event> {
  readonly events: readonly Event[];
  readonly refusal?: Refusal;
}

export type RefusalCode =
  | 'invalid-request'
  | 'invalid-credentials'
  | 'locked'
  | 'second-factor-required'
  | 'forbidden'
  | 'proof-rejected'
  | 'suspended'
  | 'not-found'
  | 'already-exists'
  | 'already-chosen'
  | 'already-collected'
  | 'chosen-passwords-only'
  | 'minimum-age'
  | 'steps-pending'
  | 'link-gone'
  | 'closed'
  | 'password-refused'
  | 'invalid-requirement'
  | 'rate-limited'
  | 'overloaded'
  | 'store-unavailable'
  | 'integrity-failure';

export interface Refusal {
  readonly code: RefusalCode;
  readonly detail: string;
  readonly field?: string;
  readonly changeAllowedAt?: Instant;
  readonly pending?: readonly string[];
  readonly violations?: readonly Violation[];
  readonly retryAfterSeconds?: number;
}

export type Refusing = Decision<never> & { readonly refusal: Refusal };

export function record<Event>(...events: readonly Event[]): Decision<Event> {
  return { events };
}

export function refuse(
  code: RefusalCode,
  detail: string,
  more: Omit<Refusal, 'code' | 'detail'> = {},
): Refusing {
  return { events: [], refusal: { ...more, code, detail } };
}

/** The first refusal, or else the events of all. */
export function allOrNothing<Event>(...decisions: Decision<Event>[]): Decision<Event> {
  return (
    decisions.find(({ refusal }) => refusal) ?? record(...decisions.flatMap(({ events }) => events))
  );
}

export function streamOf(aggregate: { readonly category: string }, id?: string): string {
  return id === undefined ? aggregate.category : `${aggregate.category}-${id}`;
}

/** Splits `account-u123` into its category and id. */
export function parseStream(stream: string): { category: string; id: string } {
  const hyphen = stream.indexOf('-');
  return hyphen < 0
    ? { category: stream, id: '' }
    : { category: stream.slice(0, hyphen), id: stream.slice(hyphen + 1) };
}
