import { DAY, HOUR, type Policy } from '@passledger/domain';
import type { Past } from './past';
import type { Issued, Life } from './past/password';
import { LEEWAY, timeOf, type Seen } from './seen';

// Worked out afresh from the recorded amendments, so that it can disagree with the service.

export function daysAfter(start: number, days: number | null | undefined): number {
  return start + (days ?? Infinity) * DAY;
}

export function lifetimeOf(kind: Issued['kind'], policy: Policy): number {
  return kind === 'initial'
    ? policy.initialPasswordDays * DAY
    : policy.temporaryPasswordHours * HOUR;
}

/** The latest expiry that a policy allows an imported password. */
export function importLimit(
  { at, data: { setAt } }: Seen<'PasswordImported'>,
  { maxAgeDays, importGraceDays }: Policy,
): number {
  return setAt
    ? daysAfter(Math.min(timeOf(setAt), at), maxAgeDays)
    : daysAfter(at, Math.min(importGraceDays, maxAgeDays ?? Infinity));
}

/** The policy that the old password lived under when it was changed. */
export function rulesOver(life: Life, change: Seen<'PasswordChanged'>, past: Past): Policy {
  const reached = past.policies
    .slice(life.policyVersion, change.data.policyVersion)
    .findLast(({ reachesAt }) => reachesAt <= change.at);
  return reached?.policy ?? past.policyOf({ data: life });
}

/** When a password ends under the amendments up to a version, or all so far. */
export function expiryOf(life: Life, past: Past, version?: number): number {
  let expiry = timeOf(life.expiresAt);
  const later = past.policies.slice(life.policyVersion, version);
  for (const [index, { policy, reachesAt }] of later.entries()) {
    const overtaken = later.slice(index + 1).some((next) => next.reachesAt <= reachesAt);
    if (life.at !== null && !overtaken && reachesAt < expiry) {
      const days = Math.min(policy.maxAgeDays ?? Infinity, life.capDays ?? Infinity);
      expiry = Math.max(daysAfter(life.at, days), reachesAt);
    }
  }
  return Math.min(expiry, timeOf(life.graceEndsAt ?? null));
}

export function hadExpired(life: Life, change: Seen<'PasswordChanged'>, past: Past): boolean {
  return change.at >= expiryOf(life, past, change.data.policyVersion);
}

/** The shortest lifetime that one of the account's systems had settled on before the event. */
export function systemsMaxAgeDays(event: Seen, past: Past): number {
  const limits = (past.of(event).systems ?? []).map(({ name, since }) => {
    const system = past.systems.get(name);
    const settled = system && Math.max(system.at, timeOf(since.occurredAt)) <= event.at - LEEWAY;
    return (settled ? system.requirements.maxAgeDays : undefined) ?? Infinity;
  });
  return Math.min(...limits);
}
