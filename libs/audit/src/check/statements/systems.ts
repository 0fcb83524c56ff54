import { daysAfter, systemsMaxAgeDays } from '../deadlines';
import { done, neglected, PATIENCE, undone } from '../duty';
import { mailed, toOwner } from '../mailed';
import type { Past } from '../past';
import { timeOf, type EventRef, type Seen } from '../seen';
import { must, type Finding, type Statement } from '../statement';

export const neverLower: Statement = {
  id: 'never-lower',
  clause: '11',
  says: 'No system sets a requirement below the policy.',
  on: {
    SystemRequirementsSet(event, past) {
      const policy = past.policyOf(event);
      const {
        minLength = Infinity,
        minGroups = Infinity,
        maxAgeDays = 0,
      } = event.data.requirements;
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
    PasswordChanged(event, past) {
      const days = systemsMaxAgeDays(event, past);
      if (days === Infinity) return undefined;
      return must(
        timeOf(event.data.expiresAt) <= daysAfter(event.at, days),
        `One of its systems allows only ${days} days.`,
      );
    },
  },
};

/** When the account must next hear of a system's requirements; undefined if it has none. */
function noticeDueAt(name: string, since: EventRef, past: Past): number | undefined {
  const { heightenedAt, at: changedAt = 0 } = past.systems.get(name) ?? {};
  const latest = past.policies.at(-1);
  if (heightenedAt === undefined || !latest) return undefined;
  const last = timeOf(since.occurredAt);
  if (since.type === 'SystemAccessGranted') return Math.max(last, heightenedAt);
  // An amendment that shortens the period cannot make a notice overdue on the spot.
  const period = latest.policy.requirementsNoticeDays;
  const shortenedAt = past.policies.findLast(
    (_, i, all) => all[i - 1]?.policy.requirementsNoticeDays !== period,
  )?.at;
  const yearly = Math.max(daysAfter(last, period), heightenedAt, shortenedAt ?? 0);
  return changedAt > last ? Math.min(changedAt, yearly) : yearly;
}

const noticeOf = (system: string): string => `The notice of ${system}'s requirements`;

/** A notice that was overdue when access to this system, or to all, came to an end. */
function neverCame(event: Seen, past: Past, system?: string): Finding | undefined {
  for (const { name, since } of past.of(event).systems ?? []) {
    const dueAt = noticeDueAt(name, since, past) ?? Infinity;
    if ((system ?? name) === name && event.at - dueAt > PATIENCE)
      return neglected(noticeOf(name), since, dueAt, event.at, past);
  }
  return undefined;
}

export const requirementsPublished: Statement = {
  id: 'requirements-published',
  clause: '12',
  says: 'Heightened requirements are announced to a user when access is given, when they change, and again within every notice period.',
  on: {
    RequirementsNoticeDue(event, past) {
      const access = past.of(event).systems?.find(({ name }) => name === event.data.system);
      const dueAt = access && noticeDueAt(access.name, access.since, past);
      return dueAt === undefined || !access
        ? undefined
        : done(noticeOf(access.name), access.since, dueAt, event.at);
    },
    SystemAccessWithdrawn: (event, past) => neverCame(event, past, event.data.system),
    AccountErased: neverCame,
  },
  *atEnd(past, end) {
    if (past.systems.size === 0) return;
    for (const { systems = [] } of past.accounts()) {
      // A pause for each account, also for one that is owed nothing.
      yield undefined;
      for (const { name, since } of systems) {
        const dueAt = noticeDueAt(name, since, past) ?? Infinity;
        if (dueAt <= end) yield undone(noticeOf(name), since, dueAt, end);
      }
    }
  },
};

export const requirementsMailed = mailed(
  { id: 'requirements-mailed', clause: '12', says: 'Each of those announcements is mailed.' },
  { 'requirements-notice': { RequirementsNoticeDue: toOwner } },
);
