import type { Instant } from '../envelope';
import type { Dates } from './events';
import { outsideDates } from './state';

export const STANDINGS = ['open', 'not-started', 'ended', 'suspended'] as const;
export type Standing = (typeof STANDINGS)[number];

/**
 * Whether an account may be used, whatever the state of its password. Where two standings fit, the
 * more lasting one wins: a reinstatement does not open an ended account, and the start date does
 * not open a suspended one. A suspension from named systems leaves the account open.
 */
export function standingOf(
  account: Dates & { readonly suspended: boolean },
  now: Instant,
): Standing {
  const outside = outsideDates(account, now);
  if (outside === 'ended') return outside;
  return account.suspended ? 'suspended' : (outside ?? 'open');
}

/** Dashboards count the accounts of these standings apart, and not by the state of their password. */
export const COUNTED_APART = ['not-started', 'ended'] as const;
export type CountedApart = (typeof COUNTED_APART)[number];

/** The one entry of a dashboard's `byState` under which an account is counted. */
export function countedAs<State>(standing: Standing, passwordState: State): State | CountedApart {
  return standing === 'not-started' || standing === 'ended' ? standing : passwordState;
}
