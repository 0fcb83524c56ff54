import type { VNode } from 'preact';
import { PostForm, TextField } from '../components/forms';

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
