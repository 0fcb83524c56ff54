import type { Position, RecordedEvent } from '@eventstore/db-client';
import { InvalidCursorError } from '../store';

/** Undefined stands for the start of the log, before any event. */
export function isAfter(one: Position | undefined, other: Position | undefined): boolean {
  if (!one || !other) return one !== undefined;
  return one.commit === other.commit ? one.prepare > other.prepare : one.commit > other.commit;
}

export function positionOf({ position }: RecordedEvent): Position {
  if (!position) throw new Error('This EventStoreDB gives no positions: it is too old.');
  return position;
}

export function toCursor({ commit, prepare }: Position): string {
  return `${commit.toString()}-${prepare.toString()}`;
}

export function fromCursor(cursor: string | undefined): Position | undefined {
  if (cursor === undefined) return undefined;
  const [, commit, prepare] = /^(\d{1,18})-(\d{1,18})$/.exec(cursor) ?? [];
  if (!commit || !prepare || BigInt(prepare) > BigInt(commit)) throw new InvalidCursorError();
  return { commit: BigInt(commit), prepare: BigInt(prepare) };
}
