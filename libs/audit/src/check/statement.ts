import { moment } from '../words';
import { LEEWAY, type AuditEvent, type EventRef } from './audit-event';
import type { ClauseId } from './clauses';
import type { ReplayState } from './state';

/**
 * Why a check that found no breach is not a full pass: the event may be part of a takeover, or a
 * mail only went to a file, or the log does not say where the mail went.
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

/** A finding that names its event. One made at the end of the log has no current event to blame. */
export type BlamedFinding = Finding & { readonly event: EventRef };

type Reading<Event, Result> = (event: Event, state: ReplayState) => Result;

/** A function for each type of event that matters. */
export type ByType<Result> = {
  readonly [Type in AuditEvent['type']]?: Reading<AuditEvent<Type>, Result>;
};

/** Returns undefined if the statement says nothing about the event. */
export type Judge<Event = AuditEvent> = Reading<Event, Finding | undefined>;

export type Judges = ByType<Finding | undefined>;

/** A rule that the events must obey. It is written independently of the service's deciders. */
export interface Statement {
  readonly id: string;
  readonly clause: ClauseId;
  readonly says: string;
  readonly on?: Judges;
  readonly onAny?: Judge;
  /** Judges the work that is still owed when the log ends, at the time `end`. */
  readonly atEnd?: (state: ReplayState, end: number) => Iterable<BlamedFinding | undefined>;
}

export type Heading = Pick<Statement, 'id' | 'clause' | 'says'>;

/** Calls the table's function for this event's type, if it has one. */
export function lookUp<Result>(
  table: ByType<Result>,
  event: AuditEvent,
  state: ReplayState,
): Result | undefined {
  return (table[event.type] as Reading<AuditEvent, Result> | undefined)?.(event, state);
}

/** Uses the same judge for every event type in these tables. */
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

/** A breach of a rule that `release` added. In a log from before that release it is only a note. */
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
 * Judges an act at `at` that a change in another stream has forbidden from `since`. Within `LEEWAY`
 * it is only noted, because a command already under way could not have seen the change.
 */
export function barredSince(since: number, at: number, why: string): Finding | undefined {
  if (!(since <= at)) return undefined;
  const detail = `${why} at ${moment(since)}.`;
  return at > since + LEEWAY ? breach(detail) : note(`${detail} This may have been under way.`);
}
