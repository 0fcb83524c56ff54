import type { Policy } from '@passledger/domain';
import { asNumber, type Form } from '@passledger/http';

export interface PolicyField {
  readonly name: keyof Policy;
  readonly section: 'Password standard' | 'Lifetimes' | 'Guessing and recovery' | 'Organisation';
  readonly label: string;
  readonly kind: 'number' | 'numbers' | 'line' | 'lines' | 'text' | 'flag';
  /** What an empty field means, where it may be empty. */
  readonly empty?: string;
}

type Row = [PolicyField['section'], string, PolicyField['kind']?, string?];

/** Every value of the policy, in the order shown. One that is missing here does not compile. */
const ROWS: Record<keyof Policy, Row> = {
  minLength: ['Password standard', 'Minimum length'],
  privilegedMinLength: ['Password standard', 'Minimum length for staff'],
  maxLength: ['Password standard', 'Maximum length'],
  minGroups: ['Password standard', 'Character groups needed'],
  historySize: ['Password standard', 'Passwords in the history'],
  generatedEntropyBits: ['Password standard', 'Bits in a generated password'],
  maxAgeDays: ['Lifetimes', 'Chosen password, in days', 'number', 'No expiry'],
  minAgeHours: ['Lifetimes', 'Minimum age, in hours'],
  initialPasswordDays: ['Lifetimes', 'Initial password, in days'],
  temporaryPasswordHours: ['Lifetimes', 'Temporary password, in hours'],
  importGraceDays: ['Lifetimes', 'Import of unknown age, in days'],
  reminderDays: ['Lifetimes', 'Reminders, days before expiry', 'numbers', 'No reminders'],
  requirementsNoticeDays: ['Lifetimes', 'Days between systems’ notices'],
  lockAfterFailures: ['Guessing and recovery', 'Failures before a lock'],
  lockAllAfterFailures: ['Guessing and recovery', 'Failures before all sources lock'],
  alertAfterAccounts: ['Guessing and recovery', 'Failing accounts before an alert'],
  wrongAnswersPerLink: ['Guessing and recovery', 'Wrong answers for each link'],
  registrarMayReset: ['Guessing and recovery', 'Whoever registered may reset', 'flag'],
  staffSecondFactor: ['Guessing and recovery', 'Staff need a second factor', 'flag'],
  lockMinutes: ['Guessing and recovery', 'Lock, in minutes'],
  securityQuestions: ['Guessing and recovery', 'Security questions'],
  recoveryLinkMinutes: ['Guessing and recovery', 'Recovery link, in minutes'],
  recoveryLinksPerDay: ['Guessing and recovery', 'Recovery links a day'],
  organisationName: ['Organisation', 'Name', 'line'],
  helpContact: ['Organisation', 'How to reach the help desk', 'text', 'Not stated'],
  organisationWords: ['Organisation', 'Words refused in passwords', 'lines', 'None'],
  acknowledgementText: ['Organisation', 'Policies to acknowledge', 'text'],
  acknowledgementTextZh: ['Organisation', 'The same in Chinese', 'text', 'The English text'],
};

export const POLICY_FIELDS: readonly PolicyField[] = Object.entries(ROWS).map(
  ([name, [section, label, kind = 'number', empty]]) => ({
    name: name as keyof Policy,
    section,
    label,
    kind,
    empty,
  }),
);

export const POLICY_SECTIONS = [...new Set(POLICY_FIELDS.map(({ section }) => section))].map(
  (title) => ({
    title,
    fields: POLICY_FIELDS.filter(({ section }) => section === title),
  }),
);

/** A value as its field holds it. */
export function written(policy: Policy, { name, kind }: PolicyField): string {
  if (kind === 'flag') return policy[name] ? 'Yes' : 'No';
  return [policy[name] ?? []].flat().join(kind === 'lines' ? '\n' : ', ');
}

export function differences(before: Policy, after: Policy): PolicyField[] {
  return POLICY_FIELDS.filter((field) => written(before, field) !== written(after, field));
}

/** Only the fields that were edited, so that an amendment made meanwhile is not undone. */
export function changesIn(form: Form, shown: Policy): object {
  const edited = POLICY_FIELDS.filter(
    (field) =>
      form.has(field.name) &&
      (form.text(field.name) ?? '') !== written(shown, field).replaceAll('\r\n', '\n').trim(),
  );
  return Object.fromEntries(edited.map((field) => [field.name, valueIn(form, field)]));
}

function valueIn(form: Form, { name, kind }: PolicyField): unknown {
  if (kind === 'flag') return form.text(name) === 'Yes';
  if (kind === 'numbers') return form.list(name)?.map(asNumber) ?? [];
  if (kind === 'lines') return form.list(name, /\n/) ?? [];
  return (kind === 'number' ? form.number(name) : form.text(name)) ?? null;
}
