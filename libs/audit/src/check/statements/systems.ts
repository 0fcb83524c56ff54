import { timeOf, type AuditEvent, type EventRef } from '../audit-event';
import { done, MAX_DELAY, neglected, undone } from '../background-work';
import { daysAfter, systemsMaxAgeDays } from '../deadlines';
import { mailed, toOwner } from '../mailed';
import type { ReplayState } from '../state';
import { must, type Finding, type Statement } from '../statement';

export const neverLower: Statement = {
  id: 'never-lower',
  clause: '11',
  says: 'No system sets a requirement below the policy.',
  on: {
    SystemRequirementsSet(event, state) {
      const policy = state.policyOf(event);
      const { requirements } = event.data;
      const { minLength = Infinity, minGroups = Infinity, maxAgeDays = 0 } = requirements;
      return must(
        minLength >= policy.minLength &&
          minGroups >= policy.minGroups &&
          maxAgeDays <= (policy.maxAgeDays ?? Infinity),
        'A requirement is weaker than the policy.',
      );
    },
  },
};

export const strictestLifetime: Statement = {
  id: 'strictest-lifetime',
  clause: '12',
  says: "A new password lasts no longer than any of the account's systems allows.",
  on: {
    PasswordChanged(event, state) {
      const days = systemsMaxAgeDays(event, state);
      if (days === Infinity) return undefined;
      return must(
        timeOf(event.data.expiresAt) <= daysAfter(event.at, days),
        `One of its systems allows only ${days} days.`,
      );
    },
  },
};

/** When the account must next hear of a system's requirements; undefined if it has none. */
function noticeDueAt(name: string, since: EventRef, state: ReplayState): number | undefined {
  const { heightenedAt, at: changedAt = 0 } = state.systems.get(name) ?? {};
  const latest = state.policies.at(-1);
  if (heightenedAt === undefined || !latest) return undefined;
  const last = timeOf(since.occurredAt);
  if (since.type === 'SystemAccessGranted') return Math.max(last, heightenedAt);
  // An amendment that shortens the period cannot make a notice overdue on the spot.
  const period = latest.policy.requirementsNoticeDays;
  const shortenedAt = state.policies.findLast(
    (_, i, all) => all[i - 1]?.policy.requirementsNoticeDays !== period,
  )?.at;
  const yearly = Math.max(daysAfter(last, period), heightenedAt, shortenedAt ?? 0);
  return changedAt > last ? Math.min(changedAt, yearly) : yearly;
}

const noticeOf = (system: string): string => `The notice of ${system}'s requirements`;

/** A notice that was overdue when access to this system, or to all, came to an end. */
function neverCame(event: AuditEvent, state: ReplayState, system?: string): Finding | undefined {
  for (const { name, since } of state.of(event).systems ?? []) {
    const dueAt = noticeDueAt(name, since, state) ?? Infinity;
    if ((system ?? name) === name && event.at - dueAt > MAX_DELAY)
      return neglected(noticeOf(name), since, dueAt, event.at, state);
  }
  return undefined;
}

export const requirementsPublished: Statement = {
  id: 'requirements-published',
  clause: '12',
  says: 'Heightened requirements are announced to a user when access is given, when they change, and again within every notice period.',
  on: {
    RequirementsNoticeDue(event, state) {
      const access = state.of(event).systems?.find(({ name }) => name === event.data.system);
      const dueAt = access && noticeDueAt(access.name, access.since, state);
      return dueAt === undefined || !access
        ? undefined
        : done(noticeOf(access.name), access.since, dueAt, event.at);
    },
    SystemAccessWithdrawn: (event, state) => neverCame(event, state, event.data.system),
    AccountErased: neverCame,
  },
  *atEnd(state, end) {
    if (state.systems.size === 0) return;
    for (const { systems = [] } of state.accounts()) {
      // Yield even for an account that is owed nothing, so that the caller can pause.
      yield undefined;
      for (const { name, since } of systems) {
        const dueAt = noticeDueAt(name, since, state) ?? Infinity;
        if (dueAt <= end) yield undone(noticeOf(name), since, dueAt, end);
      }
    }
  },
};

export const requirementsMailed = mailed({
  id: 'requirements-mailed',
  clause: '12',
  says: 'Each of those announcements is mailed.',
  notifications: { 'requirements-notice': { RequirementsNoticeDue: toOwner } },
});
