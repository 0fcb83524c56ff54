import type { Form } from '@passledger/http';
import type { VNode } from 'preact';
import { PasswordField } from '../components/forms';
import { useVisit } from '../visit';

/** Undefined when left empty, so that an empty field is not counted as a guess. */
export function currentPasswordIn(form: Form): string | undefined {
  return form.exact('currentPassword') || undefined;
}

/** Tells a password manager whose password the form is about. */
export function HiddenUsername({ accountName }: { accountName: string | undefined }): VNode {
  return <input type="text" autocomplete="username" value={accountName} readonly hidden />;
}

export function CurrentPassword({ label }: { label?: string }): VNode {
  const { t, session } = useVisit();
  return (
    <>
      <HiddenUsername accountName={session?.accountName} />
      <PasswordField
        name="currentPassword"
        label={label ?? t.labels.currentPassword}
        autocomplete="current-password"
      />
    </>
  );
}
