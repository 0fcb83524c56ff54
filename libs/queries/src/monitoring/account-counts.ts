import {
  COUNTED_APART,
  countedAs,
  PASSWORD_STATES,
  STANDINGS,
  type CountedApart,
  type Instant,
  type PasswordState,
  type Standing,
} from '@passledger/domain';
import { countAccounts, type AccountCount, type Tables } from '@passledger/projections';

interface Adoption {
  readonly total: number;
  readonly enrolled: number;
}

export interface AccountCounts {
  readonly accounts: {
    readonly total: number;
    /** Adds up to `total`. Accounts outside their dates are not counted under a password's state. */
    readonly byState: Record<PasswordState | CountedApart, number>;
    /** Adds up to `total`. */
    readonly byStanding: Record<Standing, number>;
    readonly locked: number;
    /** Suspended from all access, those that have also ended included. */
    readonly suspended: number;
    readonly withSecondFactor: number;
  };
  /** Among open accounts only, since no one else can be asked to enrol. */
  readonly secondFactors: { readonly staff: Adoption; readonly everyone: Adoption };
}

/** Adds up the counts that pass the test. */
export function sumOf(counts: AccountCount[], test: (count: AccountCount) => boolean): number {
  return counts.filter(test).reduce((sum, { count }) => sum + count, 0);
}

export function accountCounts(tables: Tables, now: Instant): AccountCounts {
  const counts = countAccounts(tables, now);
  const by = <Key extends string>(
    keys: readonly Key[],
    keyOf: (count: AccountCount) => Key,
  ): Record<Key, number> =>
    Object.fromEntries(
      keys.map((key) => [key, sumOf(counts, (each) => keyOf(each) === key)]),
    ) as Record<Key, number>;
  const open = counts.filter(({ standing }) => standing === 'open');
  const everyAccount = adoptionAmong(counts);
  return {
    accounts: {
      total: everyAccount.total,
      byState: by([...PASSWORD_STATES, ...COUNTED_APART], ({ standing, state }) =>
        countedAs(standing, state),
      ),
      byStanding: by(STANDINGS, ({ standing }) => standing),
      locked: tables.count('SELECT count(*) FROM locks WHERE locked_until > ?', now),
      suspended: tables.count('SELECT total(count) FROM suspension_tally WHERE suspended'),
      withSecondFactor: everyAccount.enrolled,
    },
    secondFactors: {
      staff: adoptionAmong(open.filter(({ staff }) => staff === 1)),
      everyone: adoptionAmong(open),
    },
  };
}

function adoptionAmong(counts: AccountCount[]): Adoption {
  return {
    total: sumOf(counts, () => true),
    enrolled: sumOf(counts, ({ enrolled }) => enrolled === 1),
  };
}
