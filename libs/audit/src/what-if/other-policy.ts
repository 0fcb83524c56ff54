import {
  faultOf,
  POLICY_RANGES,
  PRESETS,
  withPreset,
  type Policy,
  type PresetName,
} from '@passledger/domain';
import { isObject } from '../export/parse';
import { UnreadableInputError } from '../unreadable-input';

/** Gives, for the policy that was in force, the one to try in its place. */
export type OtherPolicy = (actual: Policy) => Policy;

function isPreset(name: unknown): name is PresetName {
  return typeof name === 'string' && Object.hasOwn(PRESETS, name);
}

/** A preset's rules, if one is named, and then the changes. Both come from a file, unchecked. */
export function otherPolicyOf({
  preset,
  changes: fields = {},
}: {
  preset?: unknown;
  changes?: unknown;
}): OtherPolicy {
  const refuse = (why: string): Error => new UnreadableInputError(`The policy file ${why}.`);
  if (!isObject(fields)) throw refuse('must hold fields of a policy, such as {"maxAgeDays": 90}');
  if (preset !== undefined && !isPreset(preset)) {
    throw refuse(`names an unknown preset: use ${Object.keys(PRESETS).join(' or ')}`);
  }
  for (const [field, value] of Object.entries(fields)) {
    if (!Object.hasOwn(PRESETS.anu, field))
      throw refuse(`has "${field}", which is no field of a policy`);
    if (field === 'reminderDays' && !Array.isArray(value))
      throw refuse('needs a list for reminderDays');
    if (!Object.hasOwn(POLICY_RANGES, field)) continue;
    // Each field alone: how they fit together depends on the version that they are laid over.
    const fault = faultOf({ ...PRESETS.nist, minAgeHours: 0, maxLength: 1024, [field]: value });
    if (fault) throw refuse(`is not valid: ${fault.field} ${fault.reason}`);
  }
  return (actual) => ({ ...(preset ? withPreset(actual, preset) : actual), ...fields });
}
