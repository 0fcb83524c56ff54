import { DAY, HOUR, type Policy } from '@passledger/domain';
import { LEEWAY, timeOf, type AuditEvent } from './audit-event';
import type { ReplayState } from './state';
import type { IssuedPassword, PasswordLife } from './state/password';

// These do not use the domain's rules, so that a mistake there shows up as a breach.

type PasswordChange = AuditEvent<'PasswordChanged'>;

export function daysAfter(start: number, days: number | null | undefined): number {
  return start + (days ?? Infinity) * DAY;
}

export function lifetimeOf(
  kind: IssuedPassword['kind'],
  policy: Pick<Policy, 'initialPasswordDays' | 'temporaryPasswordHours'>,
): number {
  return kind === 'initial'
    ? policy.initialPasswordDays * DAY
    : policy.temporaryPasswordHours * HOUR;
}

/** The latest expiry that a policy allows an imported password. */
export function importLimit(
  { at, data: { setAt } }: AuditEvent<'PasswordImported'>,
  { maxAgeDays, importGraceDays }: Policy,
): number {
  return setAt
    ? daysAfter(Math.min(timeOf(setAt), at), maxAgeDays)
    : daysAfter(at, Math.min(importGraceDays, maxAgeDays ?? Infinity));
}

/** The policy that the old password lived under when it was changed. */
export function rulesOver(life: PasswordLife, change: PasswordChange, state: ReplayState): Policy {
  const reached = state.policies
    .slice(life.policyVersion, change.data.policyVersion)
    .findLast(({ reachesAt }) => reachesAt <= change.at);
  return reached?.policy ?? state.policyOf({ data: life });
}

/** When a password ends under the amendments up to a version, or all so far. */
export function expiryOf(life: PasswordLife, state: ReplayState, version?: number): number {
  let expiry = timeOf(life.expiresAt);
  const later = state.policies.slice(life.policyVersion, version);
  for (const [index, { policy, reachesAt }] of later.entries()) {
    const overtaken = later.slice(index + 1).some((next) => next.reachesAt <= reachesAt);
    if (life.at !== null && !overtaken && reachesAt < expiry) {
      const days = Math.min(policy.maxAgeDays ?? Infinity, life.capDays ?? Infinity);
      expiry = Math.max(daysAfter(life.at, days), reachesAt);
    }
  }
  return Math.min(expiry, timeOf(life.graceEndsAt ?? null));
}

export function hadExpired(
  life: PasswordLife,
  change: PasswordChange,
  state: ReplayState,
): boolean {
  return change.at >= expiryOf(life, state, change.data.policyVersion);
}

/** The shortest password life among the account's systems, ignoring changes within `LEEWAY`. */
export function systemsMaxAgeDays(event: AuditEvent, state: ReplayState): number {
  const limits = (state.of(event).systems ?? []).map(({ name, since }) => {
    const system = state.systems.get(name);
    const settled = system && Math.max(system.at, timeOf(since.occurredAt)) <= event.at - LEEWAY;
    return (settled ? system.requirements.maxAgeDays : undefined) ?? Infinity;
  });
  return Math.min(...limits);
}
