import { sha256 } from '@passledger/crypto';
import { Form } from '@passledger/http';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../../answer';
import { Checkbox } from '../../components/forms';
import { useVisit } from '../../visit';

/** The checkbox carries a digest of the warnings, so that different warnings need a new tick. */
function markOf(warnings: readonly string[]): string {
  return sha256(warnings.join('\n')).slice(0, 16);
}

function areAccepted(warnings: readonly string[], form: Form): boolean {
  return warnings.length === 0 || form.all('accepted').includes(markOf(warnings));
}

export interface Warned {
  readonly warnings?: readonly string[];
}

/** Place this inside the form, so that the checkbox is submitted with it. */
export function Warnings({ warnings = [] }: Warned): VNode | null {
  const { problem } = useVisit();
  if (warnings.length === 0) return null;
  return (
    <div class="callout warning" role="alert" tabindex={-1} autofocus={!problem}>
      <h2>Nothing has changed yet</h2>
      {warnings.map((warning) => (
        <p>{warning}</p>
      ))}
      <Checkbox name="accepted" value={markOf(warnings)} label="Go ahead all the same" />
    </div>
  );
}

/** Shows the form with its warnings until they are accepted, and only then acts. */
export function afterWarnings(
  form: Form,
  showForm: (warnings?: readonly string[]) => Answer | Promise<Answer>,
  prepare: () => Promise<{ warnings: readonly string[]; act: () => Promise<Answer> }>,
): Promise<Answer> {
  const warnOrAct = async (): Promise<Answer> => {
    const { warnings, act } = await prepare();
    const showAgain = (): Answer | Promise<Answer> => showForm(warnings);
    return areAccepted(warnings, form) ? attempt(act, showAgain) : showAgain();
  };
  return attempt(warnOrAct, () => showForm([]));
}
