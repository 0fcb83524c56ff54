import {
  COUNTED_APART,
  PASSWORD_STATES,
  type CountedApart,
  type Instant,
  type PasswordState,
} from '@passledger/domain';
import type { Tables } from '../../tables';
import { RESET_KINDS, type ResetKind } from '../reset-log';
import { countersBefore } from './counters';

export const COUNTED_STATES = [...PASSWORD_STATES, ...COUNTED_APART] as const;

export interface TrendPeriod {
  readonly from: Instant;
  /** Exclusive. */
  readonly to: Instant;
  /** At the last moment before `to`. */
  readonly accounts: {
    readonly total: number;
    readonly byState: Record<PasswordState | CountedApart, number>;
    readonly withSecondFactor: number;
  };
  readonly resets: {
    readonly total: number;
    readonly byKind: Record<ResetKind, number>;
    /** A proof that was not given in the period is left out. */
    readonly byProof: Record<string, number>;
    /** Assisted resets. An operator who conducted none in the period is left out. */
    readonly byOperator: Record<string, number>;
  };
}

/** The figures between each of these times and the next. All must be on a quarter of an hour. */
export function trendsBetween(tables: Tables, times: readonly Instant[]): TrendPeriod[] {
  const counters = countersBefore(tables, times);
  const names = [...counters.keys()].sort();
  return times.slice(1).map((to, index) => {
    const atEnd = (name: string): number => counters.get(name)?.[index + 1] ?? 0;
    const rise = (name: string): number => atEnd(name) - (counters.get(name)?.[index] ?? 0);
    const byState = countsBy(COUNTED_STATES, (state) => atEnd(`state:${state}`));
    const byKind = countsBy(RESET_KINDS, (kind) => rise(`kind:${kind}`));
    const risesOf = (prefix: string): Record<string, number> =>
      Object.fromEntries(
        names
          .filter((name) => name.startsWith(prefix) && rise(name) > 0)
          .map((name) => [name.slice(prefix.length), rise(name)]),
      );
    const [byProof, byOperator] = [risesOf('proof:'), risesOf('operator:')];
    return {
      from: times[index] ?? to,
      to,
      accounts: { total: sumOf(byState), byState, withSecondFactor: atEnd('second-factor') },
      resets: { total: sumOf(byKind), byKind, byProof, byOperator },
    };
  });
}

function countsBy<Key extends string>(
  keys: readonly Key[],
  countOf: (key: Key) => number,
): Record<Key, number> {
  return Object.fromEntries(keys.map((key) => [key, countOf(key)])) as Record<Key, number>;
}

function sumOf(counts: Record<string, number>): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}
