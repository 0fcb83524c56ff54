import { mapPolicyFields, type Policy } from './policy';

/** What a new installation adopts: the procedure's numbers, under no organisation's name. */
export const FIRST_POLICY = mapPolicyFields(({ initial }) => initial) as Policy;

const anu: Policy = {
  ...FIRST_POLICY,
  organisationName: 'Australian National University',
  organisationWords: ['ANU', 'Canberra', 'Acton'],
};

/** What SP 800-63B-4 changes. It leaves the rest open, so those values carry over. */
const nist: Policy = {
  ...anu,
  minLength: 15,
  minGroups: 0,
  maxAgeDays: null,
  reminderDays: [],
  securityQuestions: 0,
};

export const PRESETS = { anu, nist } as const;
export type PresetName = keyof typeof PRESETS;

/** Takes a preset's rules, and keeps the fields that are the organisation's own. */
export function withPreset(current: Policy, preset: PresetName): Policy {
  return mapPolicyFields(({ own }, name) => (own ? current : PRESETS[preset])[name]) as Policy;
}
