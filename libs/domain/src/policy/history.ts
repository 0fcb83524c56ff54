import type { Aggregate } from '../decider';
import { defineEvent, type EventOf, type Instant } from '../envelope';
import { withLegacyValues, type Policy } from './policy';

/** Each event holds the whole policy, so the log never depends on a preset in the code. */
export interface PolicyAdoption {
  version: number;
  policy: Policy;
  /** From when it governs passwords set before it; null for never. */
  reachesExistingFrom: Instant | null;
}

export const POLICY_EVENTS = {
  PolicyAdopted: defineEvent<PolicyAdoption>(),
  PolicyAmended: defineEvent<PolicyAdoption>(),
};
export type PolicyEvent = EventOf<typeof POLICY_EVENTS>;

export type PolicyVersion = Readonly<PolicyAdoption> & {
  readonly adoptedAt: Instant;
  readonly adoptedBy: string;
  /** The version that last changed the text to acknowledge. */
  readonly textVersion: number;
};

/** Every version of the policy, oldest first. */
export type PolicyHistory = readonly PolicyVersion[];

export const policies: Aggregate<PolicyHistory, PolicyEvent> = {
  category: 'policy',
  initial: [],
  evolve(history, { data, occurredAt, actor }) {
    const last = history.at(-1);
    const sameText =
      last?.policy.acknowledgementText === data.policy.acknowledgementText &&
      last.policy.acknowledgementTextZh === data.policy.acknowledgementTextZh;
    const textVersion = sameText ? last.textVersion : data.version;
    const policy = withLegacyValues(data.policy);
    return [
      ...history,
      { ...data, policy, adoptedAt: occurredAt, adoptedBy: actor.name, textVersion },
    ];
  },
  secretsOf: () => [],
};

/** The versions adopted by a given time. The first is always included, so that one is in force. */
export function historyAt(history: PolicyHistory, time: Instant): PolicyHistory {
  return history.filter(({ version, adoptedAt }) => version === 1 || adoptedAt <= time);
}

export function inForce(history: PolicyHistory): PolicyVersion {
  const latest = history.at(-1);
  if (!latest) throw new Error('No policy has been adopted.');
  return latest;
}
