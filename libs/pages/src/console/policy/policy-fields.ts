import { POLICY_FIELDS, type Policy, type PolicyField } from '@passledger/domain';
import { asNumber, type Form } from '@passledger/http';

type Section = 'Password standard' | 'Lifetimes' | 'Guessing and recovery' | 'Organisation';

export type FormField = PolicyField & {
  readonly name: keyof Policy;
  readonly section: Section;
  readonly label: string;
  /** What an empty field means, where it may be empty. */
  readonly empty?: string;
};

/** The wording of each field, in the order shown. A field that is missing here does not compile. */
const ROWS: Record<keyof Policy, [section: Section, label: string, empty?: string]> = {
  minLength: ['Password standard', 'Minimum length'],
  privilegedMinLength: ['Password standard', 'Minimum length for staff'],
  maxLength: ['Password standard', 'Maximum length'],
  minGroups: ['Password standard', 'Character groups needed'],
  historySize: ['Password standard', 'Passwords in the history'],
  generatedEntropyBits: ['Password standard', 'Bits in a generated password'],
  maxAgeDays: ['Lifetimes', 'Chosen password, in days', 'No expiry'],
  minAgeHours: ['Lifetimes', 'Minimum age, in hours'],
  initialPasswordDays: ['Lifetimes', 'Initial password, in days'],
  temporaryPasswordHours: ['Lifetimes', 'Temporary password, in hours'],
  importGraceDays: ['Lifetimes', 'Import of unknown age, in days'],
  reminderDays: ['Lifetimes', 'Reminders, days before expiry', 'No reminders'],
  mailWhenExpired: ['Lifetimes', 'Mail the owner after expiry'],
  endReminderDays: ['Lifetimes', 'Reminder, days before an account ends', 'No reminder'],
  requirementsNoticeDays: ['Lifetimes', 'Days between systems’ notices'],
  lockAfterFailures: ['Guessing and recovery', 'Failures before a lock'],
  lockAllAfterFailures: ['Guessing and recovery', 'Failures before all sources lock'],
  alertAfterAccounts: ['Guessing and recovery', 'Failing accounts before an alert'],
  wrongAnswersPerLink: ['Guessing and recovery', 'Wrong answers for each link'],
  registrarMayReset: ['Guessing and recovery', 'Whoever registered may reset'],
  staffSecondFactor: ['Guessing and recovery', 'Staff need a second factor'],
  lockMinutes: ['Guessing and recovery', 'Lock, in minutes'],
  securityQuestions: ['Guessing and recovery', 'Security questions'],
  recoveryLinkMinutes: ['Guessing and recovery', 'Recovery link, in minutes'],
  recoveryLinksPerDay: ['Guessing and recovery', 'Recovery links a day'],
  organisationName: ['Organisation', 'Name'],
  helpContact: ['Organisation', 'How to reach the help desk', 'Not stated'],
  organisationWords: ['Organisation', 'Words refused in passwords', 'None'],
  acknowledgementText: ['Organisation', 'Policies to acknowledge'],
  acknowledgementTextZh: ['Organisation', 'The same in Chinese', 'The English text'],
};

export const FORM_FIELDS = (Object.keys(ROWS) as (keyof Policy)[]).map((name): FormField => {
  const [section, label, empty] = ROWS[name];
  return { ...POLICY_FIELDS[name], name, section, label, empty };
});

export const POLICY_SECTIONS = [...new Set(FORM_FIELDS.map(({ section }) => section))].map(
  (title) => ({
    title,
    fields: FORM_FIELDS.filter(({ section }) => section === title),
  }),
);

/** A value as its field holds it. */
export function written(policy: Policy, { name, kind }: FormField): string {
  if (kind === 'flag') return policy[name] ? 'Yes' : 'No';
  return [policy[name] ?? []].flat().join(kind === 'lines' ? '\n' : ', ');
}

export function differences(before: Policy, after: Policy): FormField[] {
  return FORM_FIELDS.filter((field) => written(before, field) !== written(after, field));
}

/** Only the fields that were edited, so that an amendment made meanwhile is not undone. */
export function changesIn(form: Form, shown: Policy): object {
  const edited = FORM_FIELDS.filter(
    (field) =>
      form.has(field.name) &&
      (form.text(field.name) ?? '') !== written(shown, field).replaceAll('\r\n', '\n').trim(),
  );
  return Object.fromEntries(edited.map((field) => [field.name, valueIn(form, field)]));
}

function valueIn(form: Form, { name, kind }: FormField): unknown {
  if (kind === 'flag') return form.text(name) === 'Yes';
  if (kind === 'numbers') return form.list(name)?.map(asNumber) ?? [];
  if (kind === 'lines') return form.list(name, /\n/) ?? [];
  return (kind === 'number' ? form.number(name) : form.text(name)) ?? null;
}
