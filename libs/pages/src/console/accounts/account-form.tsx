import { after, dayAt, startOfDay, type AccountView } from '@passledger/domain';
import { Form } from '@passledger/http';
import type { AccountDetails } from '@passledger/queries';
import type { VNode } from 'preact';
import { Carried, Select, TextArea, TextField } from '../../components/forms';
import { textsIn, useVisit } from '../../visit';

const POSIX = ['uidNumber', 'gidNumber', 'homeDirectory', 'loginShell'] as const;
const TEXTS = [
  'givenName',
  'familyName',
  'email',
  'recoveryEmail',
  'supervisor',
  'locale',
] as const;

type FieldName =
  (typeof TEXTS)[number] | 'publicFacts' | 'startsAt' | 'endsAt' | (typeof POSIX)[number];

export type AccountFormValues = Partial<Record<FieldName, string | number>>;

export function formValuesOf(
  details: AccountDetails,
  { supervisor, startsAt, endsAt }: AccountView,
  timeZone: string,
): AccountFormValues {
  const { givenName, familyName, email, recoveryEmail, locale, publicFacts, posix } = details;
  return {
    givenName,
    familyName,
    email,
    recoveryEmail,
    locale,
    supervisor: supervisor ?? undefined,
    publicFacts: publicFacts?.join('\n'),
    startsAt: startsAt ? dayAt(startsAt, timeZone) : undefined,
    endsAt: endsAt ? dayAt(after(endsAt, -1), timeZone) : undefined,
    ...posix,
  };
}

/**
 * Only what was edited, with null for a field that was emptied. So a change that someone else made
 * meanwhile stays, and so does a time of day that the form cannot show.
 */
export function editsIn(form: Form, timeZone: string): Record<string, unknown> {
  const isEdited = (name: string): boolean => form.text(name) !== form.text(`was.${name}`);
  const values = {
    ...textsIn(form, TEXTS),
    publicFacts: form.list('publicFacts', /\n/),
    startsAt: startOfDay(form.text('startsAt'), timeZone),
    endsAt: startOfDay(form.text('endsAt'), timeZone, 1),
  };
  const edited = Object.entries(values).filter(([name]) => isEdited(name));
  return {
    ...Object.fromEntries(edited.map(([name, value]) => [name, value ?? null])),
    ...(POSIX.some(isEdited) && { posix: posixIn(form) }),
  };
}

function posixIn(form: Form): object | null {
  if (!POSIX.some((name) => form.text(name))) return null;
  return {
    uidNumber: form.number('uidNumber'),
    gidNumber: form.number('gidNumber'),
    homeDirectory: form.text('homeDirectory'),
    loginShell: form.text('loginShell'),
  };
}

export function AccountFields({ written = {} }: { written?: AccountFormValues }): VNode {
  const { posted } = useVisit();
  const field = (name: FieldName): { name: string; value?: string | number } => ({
    name,
    value: written[name],
  });
  const hasRarer = [...POSIX, 'publicFacts' as const].some(
    (name) => written[name] ?? posted?.text(name),
  );
  return (
    <>
      {Object.entries(written).map(([name, value]) => (
        <Carried name={`was.${name}`} value={value} />
      ))}
      <div class="grid">
        <TextField {...field('givenName')} label="Given name" />
        <TextField {...field('familyName')} label="Family name" />
      </div>
      <TextField {...field('email')} label="Mail address" required />
      <TextField
        {...field('recoveryEmail')}
        label="Recovery address"
        hint="Links go here. Choose a mailbox that this password does not open."
      />
      <div class="grid">
        <TextField {...field('supervisor')} label="Supervisor’s account name" />
        <Select
          {...field('locale')}
          label="Language"
          options={{ '': 'Not stated', en: 'English', 'zh-Hans': 'Simplified Chinese' }}
        />
        <TextField {...field('startsAt')} label="First day" kind="date" />
        <TextField {...field('endsAt')} label="Last day" kind="date" />
      </div>
      <p class="hint">
        After its last day an account opens nothing, and leaves its groups. Moving the day reopens
        it.
      </p>
      <details open={hasRarer}>
        <summary>Public facts and POSIX</summary>
        <TextArea
          {...field('publicFacts')}
          label="Public facts"
          hint="Such as a birth date or a phone number, one a line. A password may not contain them."
        />
        <div class="grid">
          <TextField {...field('uidNumber')} label="User number" kind="number" />
          <TextField {...field('gidNumber')} label="Group number" kind="number" />
          <TextField {...field('homeDirectory')} label="Home directory" />
          <TextField {...field('loginShell')} label="Login shell" />
        </div>
      </details>
    </>
  );
}
