import { Field, name, validated, type Form } from '@passledger/http';
import type { VNode } from 'preact';
import { PostForm, TextField } from '../../components/forms';

class NamedAccount {
  @Field(name) accountName!: string;
}

/** Validates an account name that comes in a form, where the API would have it in the path. */
export function accountNameIn(form: Form): string {
  return validated(NamedAccount, { accountName: form.text('accountName') }).accountName;
}

export function AddAccount({ action, label }: { action: string; label: string }): VNode {
  return (
    <PostForm action={action}>
      <div class="filters">
        <TextField name="accountName" label="Account name" required />
        <button>{label}</button>
      </div>
    </PostForm>
  );
}

export function RemoveAccount({
  action,
  label,
  accountName,
}: {
  action: string;
  label: string;
  accountName: string;
}): VNode {
  return (
    <PostForm action={action}>
      <button class="quiet" name="accountName" value={accountName}>
        {label}
        <span class="unseen"> {accountName}</span>
      </button>
    </PostForm>
  );
}
