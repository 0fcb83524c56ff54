import {
  isPolicyField,
  POLICY_FIELDS,
  PRESETS,
  whyOutOfRange,
  withPreset,
  type Policy,
  type PresetName,
} from '@passledger/domain';
import { isObject } from '../export/shapes';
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
    if (!isPolicyField(field)) throw refuse(`has "${field}", which is no field of a policy`);
    if (POLICY_FIELDS[field].kind === 'numbers' && !Array.isArray(value))
      throw refuse(`needs a list for ${field}`);
    // Each field is checked alone, because how they fit together depends on the version beneath.
    const reason = whyOutOfRange(POLICY_FIELDS[field], value);
    if (reason) throw refuse(`is not valid: ${field} ${reason}`);
  }
  return (actual) => ({ ...(preset ? withPreset(actual, preset) : actual), ...fields });
}
