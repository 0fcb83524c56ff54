import { invalid, type Form } from '@passledger/http';
import type { VNode } from 'preact';
import { Checkbox, PostForm } from '../../components/forms';
import { Card } from '../../components/messages';
import { Warnings, type Warned } from './warnings';

/** An action that cannot be undone takes a tick as well as a click. */
export function IrreversibleAction({
  action,
  label,
  effect,
  warnings,
}: Warned & { action: string; label: string; effect: string }): VNode {
  return (
    <Card title={label}>
      <PostForm action={action}>
        <Warnings warnings={warnings} />
        <Checkbox name="confirmed" label="I understand that this cannot be undone" hint={effect} />
        <button class="danger">{label}</button>
      </PostForm>
    </Card>
  );
}

export function requireConfirmation(form: Form): void {
  if (!form.has('confirmed')) throw invalid('Tick the box to confirm that this cannot be undone.');
}
