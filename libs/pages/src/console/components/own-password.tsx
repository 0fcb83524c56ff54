import { ConfirmPassword, type Session } from '@passledger/commands';
import { Caller, Form, invalid, Problem, problemOf } from '@passledger/http';
import type { VNode } from 'preact';
import { CurrentPassword, currentPasswordIn } from '../../portal/current-password';

/** Asks for the operator's own password, so that an unattended session cannot do a risky action. */
export async function confirmPassword(caller: Caller, session: Session, form: Form): Promise<void> {
  const field = 'currentPassword';
  const currentPassword = currentPasswordIn(form);
  if (currentPassword === undefined)
    throw invalid('Type your own password to confirm this.', field);
  try {
    await caller.send(ConfirmPassword, { session, currentPassword });
  } catch (error) {
    const { code } = problemOf(error).details;
    if (code !== 'invalid-credentials') throw error;
    throw new Problem({ code, detail: 'That is not your password.', field });
  }
}

export function OwnPassword(): VNode {
  return <CurrentPassword label="Your own password" />;
}
