import { POLICY_FIELDS, type Policy } from '../policy/policy';
import { shortest } from '../policy/terms';

/** What a system asks beyond the policy. */
export interface Requirements {
  readonly minLength?: number;
  readonly minGroups?: number;
  readonly maxAgeDays?: number;
  /** Each verification needs a code as well. */
  readonly secondFactor?: boolean;
}

export function faultOfRequirements(
  requirements: Requirements,
  policy: Policy,
): { field: keyof Requirements; reason: string } | undefined {
  const ranges = {
    minLength: [policy.minLength, Math.min(policy.maxLength, POLICY_FIELDS.minLength.max)],
    minGroups: [policy.minGroups, POLICY_FIELDS.minGroups.max],
    maxAgeDays: [
      Math.floor(policy.minAgeHours / 24) + 1,
      policy.maxAgeDays ?? POLICY_FIELDS.maxAgeDays.max,
    ],
  } as const;
  for (const field of ['minLength', 'minGroups', 'maxAgeDays'] as const) {
    const [value, [min, max]] = [requirements[field], ranges[field]];
    if (value !== undefined && (value < min || value > max)) {
      return { field, reason: `may only heighten the policy: give a number from ${min} to ${max}` };
    }
  }
  return undefined;
}

/** The policy as it applies to one account: the strictest of everything that binds it. */
export function strictest(
  policy: Policy,
  privileged: boolean,
  heightened: readonly Requirements[],
): Policy {
  const minLength = Math.max(
    policy.minLength,
    privileged ? policy.privilegedMinLength : 0,
    ...heightened.map((each) => each.minLength ?? 0),
  );

  return {
    ...policy,
    minLength,
    // A later amendment may have put the maximum below a system's minimum.
    maxLength: Math.max(policy.maxLength, minLength),
    minGroups: Math.max(...[policy, ...heightened].map((each) => each.minGroups ?? 0)),
    maxAgeDays: shortest(...[policy, ...heightened].map((each) => each.maxAgeDays)),
  };
}
