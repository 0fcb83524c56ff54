import type { PolicyField, ValueOf } from './fields';

export type { FieldKind, PolicyField } from './fields';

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

/**
 * Every field of the policy. The `Policy` type, the presets, validation, the OpenAPI document, the
 * console's form and the CLI all derive from this table. The bounds are those within which the
 * service and its password generator can work. Clause numbers are those of docs/clauses.md.
 */
export const POLICY_FIELDS = {
  organisationName: { kind: 'line', maxLength: 200, initial: 'Passledger', own: true },
  /** Words that anyone would guess about the organisation. */
  organisationWords: { kind: 'lines', maxLength: 100, maxItems: 200, initial: [], own: true },
  minLength: { kind: 'number', min: 8, max: 128, initial: 10 },
  maxLength: { kind: 'number', min: 64, max: 1024, initial: 256 },
  /**
   * How many of the five character groups are needed; 0 for no composition rule. It stops at four
   * because the fifth group is beyond ASCII, which would make generated passwords hard to type.
   */
  minGroups: { kind: 'number', min: 0, max: 4, initial: 3 },
  privilegedMinLength: { kind: 'number', min: 8, max: 128, initial: 15 },
  generatedEntropyBits: { kind: 'number', min: 80, max: 256, initial: 80 },
  /** Clause 22. */
  initialPasswordDays: { kind: 'number', min: 1, max: 90, initial: 14 },
  /** Clause 28. */
  temporaryPasswordHours: { kind: 'number', min: 1, max: 168, initial: 24 },
  /** Clause 24. */
  minAgeHours: { kind: 'number', min: 0, max: 720, initial: 24 },
  /** Clause 25; null for no periodic expiry. */
  maxAgeDays: { kind: 'number', min: 1, max: 3650, nullable: true, initial: 180 },
  reminderDays: { kind: 'numbers', maxItems: 10, initial: [14, 7, 1] },
  /** The owner is mailed when their password has expired. */
  mailWhenExpired: { kind: 'flag', initial: true, legacy: false, own: true },
  /** How long before an account's end date its owner is mailed; null for no such mail. */
  endReminderDays: {
    kind: 'number',
    min: 1,
    max: 365,
    nullable: true,
    initial: 14,
    legacy: null,
    own: true,
  },
  /** Clause 27; counts the current password. */
  historySize: { kind: 'number', min: 1, max: 24, initial: 5 },
  /** Clause 23c; 0 for none. */
  securityQuestions: { kind: 'number', min: 0, max: 10, initial: 3 },
  /** Failures in a row from one source. */
  lockAfterFailures: { kind: 'number', min: 1, max: 100, initial: 10 },
  lockMinutes: { kind: 'number', min: 1, max: 1440, initial: 15 },
  /** Failures from all sources within `lockMinutes`. */
  lockAllAfterFailures: { kind: 'number', min: 1, max: 1000, initial: 100, legacy: 100 },
  /** Security is told of a client that fails on this many accounts within `lockMinutes`. */
  alertAfterAccounts: { kind: 'number', min: 2, max: 10_000, initial: 20, legacy: 20 },
  wrongAnswersPerLink: { kind: 'number', min: 1, max: 100, initial: 5, legacy: 5 },
  /** Clause 15: whether the caller who registered an account may also reset its password. */
  registrarMayReset: { kind: 'flag', initial: true, legacy: true, own: true },
  /** Staff roles are inactive in a session until a second factor has been used in it. */
  staffSecondFactor: { kind: 'flag', initial: false, legacy: false, own: true },
  /** How to reach the help desk, for pages and mail. */
  helpContact: {
    kind: 'text',
    maxLength: 500,
    nullable: true,
    initial: null,
    legacy: null,
    own: true,
  },
  recoveryLinkMinutes: { kind: 'number', min: 5, max: 1440, initial: 60 },
  recoveryLinksPerDay: { kind: 'number', min: 0, max: 24, initial: 3 },
  /** Clause 12b: how often heightened requirements are mailed again. */
  requirementsNoticeDays: { kind: 'number', min: 1, max: 365, initial: 365 },
  /** How long an imported password of unknown age lasts. */
  importGraceDays: { kind: 'number', min: 1, max: 365, initial: 30 },
  /** Clauses 6, 7 and 10, in English. */
  acknowledgementText: { kind: 'text', maxLength: 10_000, initial: ACKNOWLEDGEMENT, own: true },
  /** The same in Simplified Chinese; null shows the English text to everyone. */
  acknowledgementTextZh: {
    kind: 'text',
    maxLength: 10_000,
    nullable: true,
    initial: ACKNOWLEDGEMENT_ZH,
    own: true,
  },
} as const satisfies Record<string, PolicyField>;

type Fields = typeof POLICY_FIELDS;
export type Policy = { readonly [Name in keyof Fields]: ValueOf<Fields[Name]> };

/** Clause 13: what a password must look like. */
export type PasswordStandard = Pick<
  Policy,
  'minLength' | 'maxLength' | 'minGroups' | 'organisationName' | 'organisationWords'
>;

export function isPolicyField(name: string): name is keyof Policy {
  return Object.hasOwn(POLICY_FIELDS, name);
}

/** An object with an entry for each field of the policy, in the table's order. */
export function mapPolicyFields<Entry>(
  entryOf: (field: PolicyField, name: keyof Policy) => Entry,
): Record<keyof Policy, Entry> {
  const names = Object.keys(POLICY_FIELDS) as (keyof Policy)[];
  const entries = names.map((name) => [name, entryOf(POLICY_FIELDS[name], name)]);
  return Object.fromEntries(entries) as Record<keyof Policy, Entry>;
}

/** Fills in the fields that did not exist yet when a version was stored. */
export function withLegacyValues(stored: Partial<Policy>): Policy {
  return { ...mapPolicyFields(({ legacy }) => legacy), ...stored } as Policy;
}
