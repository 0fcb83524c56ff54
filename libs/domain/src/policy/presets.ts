import { POLICY_DEFAULTS, type Policy } from './policy';

const ACKNOWLEDGEMENT = [
  'I will follow the policies and procedures that apply to my account.',
  'I will never tell anyone my password, or let anyone use a service under my name.',
  'I will not use this password for any other system or service.',
  'If I write it down, I will lock the paper away, or keep the file on a system that requires me to sign in.',
].join('\n');

const ACKNOWLEDGEMENT_ZH = [
  '我会遵守适用于我的账户的各项政策和程序。',
  '我绝不把密码告诉任何人，也不让任何人以我的名义使用服务。',
  '我不会把这个密码用于其他系统或服务。',
  '如需记录密码，我会把纸质记录锁好，或把电子记录保存在需要登录的系统中。',
].join('\n');

const anu: Policy = {
  ...POLICY_DEFAULTS,
  organisationName: 'Australian National University',
  organisationWords: ['ANU', 'Canberra', 'Acton'],
  minLength: 10,
  maxLength: 256,
  minGroups: 3,
  privilegedMinLength: 15,
  generatedEntropyBits: 80,
  initialPasswordDays: 14,
  temporaryPasswordHours: 24,
  minAgeHours: 24,
  maxAgeDays: 180,
  reminderDays: [14, 7, 1],
  historySize: 5,
  securityQuestions: 3,
  lockAfterFailures: 10,
  lockMinutes: 15,
  recoveryLinkMinutes: 60,
  recoveryLinksPerDay: 3,
  requirementsNoticeDays: 365,
  importGraceDays: 30,
  acknowledgementText: ACKNOWLEDGEMENT,
  acknowledgementTextZh: ACKNOWLEDGEMENT_ZH,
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

/** A new installation bears no one's name. */
export const FIRST_POLICY: Policy = {
  ...anu,
  organisationName: 'Passledger',
  organisationWords: [],
};

/** No preset has a say in these. */
const OWN_FIELDS = [
  'organisationName',
  'organisationWords',
  'helpContact',
  'acknowledgementText',
  'acknowledgementTextZh',
  'registrarMayReset',
  'staffSecondFactor',
] as const;

/** Takes a preset's rules, and keeps what the organisation says about itself. */
export function withPreset(current: Policy, preset: PresetName): Policy {
  return {
    ...PRESETS[preset],
    ...Object.fromEntries(OWN_FIELDS.map((field) => [field, current[field]])),
  };
}
