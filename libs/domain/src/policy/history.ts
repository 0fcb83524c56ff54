import type { Aggregate } from '../decider';
import type { Fact, Instant } from '../envelope';
import { POLICY_DEFAULTS, type Policy } from './policy';

/** Each event holds the whole policy, so the log never depends on a preset in the code. */
export type PolicyEvent = Fact<
  'PolicyAdopted' | 'PolicyAmended',
  {
    version: number;
    policy: Policy;
    /** From when it governs passwords set before it; null for never. */
    reachesExistingFrom: Instant | null;
  }
>;

export type PolicyVersion = Readonly<PolicyEvent['data']> & {
  readonly adoptedAt: Instant;
  readonly adoptedBy: string;
  /** The version that last changed the text to acknowledge. */
  readonly textVersion: number;
};

/** Oldest first. */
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
    const policy = { ...POLICY_DEFAULTS, ...data.policy };
    return [
      ...history,
      { ...data, policy, adoptedAt: occurredAt, adoptedBy: actor.name, textVersion },
    ];
  },
  secretsOf: () => [],
};

/** The versions known at a moment. The first always counts, so that there is a policy in force. */
export function historyAt(history: PolicyHistory, time: Instant): PolicyHistory {
  return history.filter(({ version, adoptedAt }) => version === 1 || adoptedAt <= time);
}

export function inForce(history: PolicyHistory): PolicyVersion {
  const latest = history.at(-1);
  if (!latest) throw new Error('No policy has been adopted.');
  return latest;
}
