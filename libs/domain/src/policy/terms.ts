import type { Instant } from '../envelope';
import { after, DAY, earliest, HOUR, later, passed } from '../time';
import { inForce, type PolicyHistory, type PolicyVersion } from './history';

/** The dates recorded when a password was set. Later amendments are applied when they are read. */
export interface Terms {
  /** Null for an imported password of unknown age. */
  readonly setAt: Instant | null;
  readonly expiresAt: Instant | null;
  readonly systemMaxAgeDays?: number | null;
  /** When an imported password that fails the standard expires at the latest. */
  readonly graceEndsAt?: Instant | null;
  readonly policyVersion: number;
}

type Reaching = PolicyVersion & { readonly reachesExistingFrom: Instant };

/**
 * The later amendments that apply to this password. One is left out if a newer amendment takes
 * effect no later than it does.
 */
function amendmentsReaching({ policyVersion }: Terms, history: PolicyHistory): Reaching[] {
  const reaching: Reaching[] = [];
  for (const each of history) {
    if (each.version <= policyVersion || !reachesExisting(each)) continue;
    while ((reaching.at(-1)?.reachesExistingFrom ?? '') >= each.reachesExistingFrom) reaching.pop();
    reaching.push(each);
  }
  return reaching;
}

function reachesExisting(version: PolicyVersion): version is Reaching {
  return version.reachesExistingFrom !== null;
}

/** The shortest of several maximum ages. Null means no limit. */
export function shortest(...days: readonly (number | null | undefined)[]): number | null {
  const least = Math.min(...days.map((each) => each ?? Infinity));
  return least === Infinity ? null : least;
}

export function expiryFrom(start: Instant, maxAgeDays: number | null): Instant | null {
  return maxAgeDays === null ? null : after(start, maxAgeDays * DAY);
}

export function expiryOf(terms: Terms, history: PolicyHistory): Instant | null {
  return earliest(amendedExpiry(terms, history), terms.graceEndsAt);
}

/**
 * An amendment never revives an expired password, nor ends one before the amendment takes effect.
 */
function amendedExpiry(terms: Terms, history: PolicyHistory): Instant | null {
  const { setAt } = terms;
  if (setAt === null) return terms.expiresAt;
  return amendmentsReaching(terms, history).reduce((expiresAt, amendment) => {
    if (passed(expiresAt, amendment.reachesExistingFrom)) return expiresAt;
    const amended = expiryFrom(
      setAt,
      shortest(amendment.policy.maxAgeDays, terms.systemMaxAgeDays),
    );
    return amended && later(amended, amendment.reachesExistingFrom);
  }, terms.expiresAt);
}

/** The version whose rules the password must meet now. */
export function governing(terms: Terms, history: PolicyHistory, now: Instant): PolicyVersion {
  return (
    amendmentsReaching(terms, history).findLast((each) => passed(each.reachesExistingFrom, now)) ??
    history[terms.policyVersion - 1] ??
    inForce(history)
  );
}

/** Clause 24. Null when there is no date to count from. */
export function minimumAgeEnd(terms: Terms, history: PolicyHistory, now: Instant): Instant | null {
  const { minAgeHours } = governing(terms, history, now).policy;
  return terms.setAt && after(terms.setAt, minAgeHours * HOUR);
}
