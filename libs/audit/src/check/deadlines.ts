import { DAY, type Policy } from '@passledger/domain';
import type { Chosen } from './account-past';
import type { Past, PolicyPast } from './past';
import { LEEWAY, timeOf, type Seen } from './seen';

// Worked out afresh from the recorded amendments, so that it can disagree with the service.

export function daysAfter(start: number, days: number | null | undefined): number {
  return start + (days ?? Infinity) * DAY;
}

/** The amendments after a password was chosen that its next change was decided with. */
function amendments(chosen: Chosen, change: Seen<'PasswordChanged'>, past: Past): PolicyPast[] {
  return past.policies.slice(chosen.policyVersion, change.data.policyVersion);
}

/** The policy that the old password lived under when it was changed. */
export function rulesOver(chosen: Chosen, change: Seen<'PasswordChanged'>, past: Past): Policy {
  const reached = amendments(chosen, change, past).findLast(
    ({ reachesAt }) => reachesAt <= change.at,
  );
  return reached?.policy ?? past.policyOf({ data: chosen });
}

export function hadExpired(chosen: Chosen, change: Seen<'PasswordChanged'>, past: Past): boolean {
  let expiry = timeOf(chosen.expiresAt);
  const later = amendments(chosen, change, past);
  for (const [index, { policy, reachesAt }] of later.entries()) {
    const overtaken = later.slice(index + 1).some((next) => next.reachesAt <= reachesAt);
    if (chosen.at !== null && !overtaken && reachesAt < expiry) {
      const days = Math.min(policy.maxAgeDays ?? Infinity, chosen.capDays ?? Infinity);
      expiry = Math.max(daysAfter(chosen.at, days), reachesAt);
    }
  }
  return change.at >= expiry;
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
