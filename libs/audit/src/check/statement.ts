import { moment } from '../words';
import { LEEWAY, type AuditEvent, type EventRef } from './audit-event';
import type { ClauseId } from './clauses';
import type { ReplayState } from './state';

/**
 * Why a check that found no breach is no pass either: the event may be part of a takeover, or a
 * letter only went to a file, or the log does not say where it went.
 */
export type Caveat = 'doubt' | 'file' | 'unknownTransport';

/** A `note` is no breach, but something that an auditor should know, such as mail still waiting. */
export type Finding = { readonly caveat?: Caveat } & (
  | { readonly outcome: 'kept' }
  | {
      readonly outcome: 'breach' | 'note';
      readonly detail: string;
      /** The event to blame, if not the one being judged. */
      readonly event?: EventRef;
    }
);

/** A finding that names its event, as one must that is made when the log has ended. */
export type BlamedFinding = Finding & { readonly event: EventRef };

type Reading<Event, Result> = (event: Event, state: ReplayState) => Result;

/** What to make of an event, for each type that matters. */
export type ByType<Result> = {
  readonly [Type in AuditEvent['type']]?: Reading<AuditEvent<Type>, Result>;
};

/** Undefined where the statement says nothing about the event. */
export type Judge<Event = AuditEvent> = Reading<Event, Finding | undefined>;

export type Judges = ByType<Finding | undefined>;

/** Something that must be true of the events. It knows nothing of how the service decides. */
export interface Statement {
  readonly id: string;
  readonly clause: ClauseId;
  readonly says: string;
  readonly on?: Judges;
  readonly onAny?: Judge;
  /** What is still owed when the log ends, at `end`. */
  readonly atEnd?: (state: ReplayState, end: number) => Iterable<BlamedFinding | undefined>;
}

export type Heading = Pick<Statement, 'id' | 'clause' | 'says'>;

/** Undefined for a type that the table lacks. */
export function lookUp<Result>(
  table: ByType<Result>,
  event: AuditEvent,
  state: ReplayState,
): Result | undefined {
  return (table[event.type] as Reading<AuditEvent, Result> | undefined)?.(event, state);
}

/** One judge for every type that these tables have. */
export function onTypesOf(tables: readonly ByType<unknown>[], judge: Judge): Judges {
  return Object.fromEntries(tables.flatMap(Object.keys).map((type) => [type, judge]));
}

export const KEPT: Finding = { outcome: 'kept' };

export function breach(detail: string): Finding {
  return { outcome: 'breach', detail };
}

export function note(detail: string): Finding {
  return { outcome: 'note', detail };
}

/** For a demand that this release added: an older log draws only a note. */
export function breachFrom(release: number, state: ReplayState, detail: string): Finding {
  return state.release >= release ? breach(detail) : note(detail);
}

export function blame(event: EventRef, finding: Finding): BlamedFinding {
  return { ...finding, event };
}

export function must(holds: boolean, otherwise: string): Finding {
  return holds ? KEPT : breach(otherwise);
}

/**
 * For an act at `at` that a change in another stream has barred since some time, if it has. A
 * command that was under way cannot have known, so at first it is only noted.
 */
export function barredSince(since: number, at: number, why: string): Finding | undefined {
  if (!(since <= at)) return undefined;
  const detail = `${why} at ${moment(since)}.`;
  return at > since + LEEWAY ? breach(detail) : note(`${detail} This may have been under way.`);
}
