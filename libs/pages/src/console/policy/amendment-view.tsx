import type { AmendmentOutcome } from '@passledger/commands';
import type { Policy, PolicyVersion } from '@passledger/domain';
import type { VNode } from 'preact';
import { Carried, Checkbox, PostForm, Select, TextArea, TextField } from '../../components/forms';
import { Callout, Card } from '../../components/messages';
import { useVisit } from '../../visit';
import { OwnPassword } from '../components/own-password';
import { ConsolePage } from '../console-page';
import { figure } from '../labels';
import { POLICY_SECTIONS, written, type FormField } from './policy-fields';
import { Changes } from './policy-view';

export interface Previewed extends AmendmentOutcome {
  /** A digest of the values that were previewed. */
  readonly mark: string;
}

interface Props {
  readonly present: PolicyVersion;
  readonly draft: Policy;
  readonly preview: Previewed | undefined;
}

export function AmendmentPage({ present, draft, preview }: Props): VNode {
  const { href } = useVisit();
  const path = '/console/policy/amendment';
  return (
    <ConsolePage
      title="Amend the policy"
      back={{ path: '/console/policy', label: 'the policy' }}
      narrow
    >
      <PostForm action={path}>
        {preview && <Preview present={present} preview={preview} />}
        <p>
          Edit the values, or start from a preset:{' '}
          <a href={href(`${path}?preset=anu`)}>the standard procedure</a> or{' '}
          <a href={href(`${path}?preset=nist`)}>NIST SP 800-63B-4</a>.
        </p>
        <Carried name="version" value={present.version} />
        {POLICY_SECTIONS.map(({ title, fields }) => (
          <Card title={title}>
            <div class={title === 'Organisation' ? undefined : 'grid'}>
              {fields.map((field) => (
                <Value field={field} value={written(draft, field)} />
              ))}
            </div>
          </Card>
        ))}
        <Card title="Reach">
          <Checkbox
            name="reachesExisting"
            label="Also govern passwords that are already set"
            hint="Otherwise it holds from each account’s next password."
          />
          <TextField
            name="reachesExistingFrom"
            label="From which day (optional)"
            kind="date"
            hint="Leave empty for now."
          />
          <p class="actions">
            <button>Preview the amendment</button>
          </p>
        </Card>
      </PostForm>
    </ConsolePage>
  );
}

function Value({ field, value }: { field: FormField; value: string }): VNode {
  const { name, label, kind, empty } = field;
  const hints = [
    kind === 'number' && `From ${field.min} to ${field.max}.`,
    kind === 'numbers' && 'Commas between.',
    (kind === 'lines' || kind === 'text') && 'One a line.',
    empty && `Empty: ${empty[0]?.toLowerCase() ?? ''}${empty.slice(1)}.`,
  ];
  const props = { name, label, value, hint: hints.filter(Boolean).join(' ') || undefined };
  if (kind === 'flag') return <Select {...props} options={{ No: 'No', Yes: 'Yes' }} />;
  if (kind === 'lines' || kind === 'text')
    return <TextArea {...props} rows={kind === 'text' ? 6 : 3} />;
  return <TextField {...props} kind={kind === 'number' ? 'number' : 'text'} />;
}

/** It is part of the form, so that a value that is edited afterwards is noticed and not lost. */
function Preview({ present, preview }: { present: PolicyVersion; preview: Previewed }): VNode {
  const { time } = useVisit();
  const { reachesExistingFrom, affected } = preview;
  return (
    <Callout tone="warning">
      <h2>Preview: nothing has changed yet</h2>
      <Changes before={present.policy} after={preview.policy} />
      <p>
        {reachesExistingFrom
          ? `Existing passwords reached from ${time(reachesExistingFrom)}: ${figure(affected.accounts)}. ` +
            `Expiries moved: ${figure(affected.expiriesMoved)}. Expiring at once: ${figure(affected.expiringAtOnce)}.`
          : 'Passwords that are already set keep their terms.'}
      </p>
      <input type="hidden" name="previewed" value={preview.mark} />
      <OwnPassword />
      <button name="adopt" value="yes">
        Adopt version {preview.version}
      </button>
    </Callout>
  );
}
