import {
  createContext,
  type ComponentChildren,
  type InputHTMLAttributes,
  type VNode,
} from 'preact';
import { useContext } from 'preact/hooks';
import { FORM_TOKEN } from '../browser';
import { isSecretField } from '../forms/secret-fields';
import { FORM_TICKET } from '../forms/tickets';
import { useVisit } from '../visit';

/** The field that a refusal is about, and what to say beside it. */
export const FaultContext = createContext<{ field?: string; text?: string }>({});

/** Without an action it posts to the page's own address. The server does all the checking. */
export function PostForm({
  action,
  children,
}: {
  action?: string;
  children: ComponentChildren;
}): VNode {
  const { href, formToken, formTicket, answers } = useVisit();
  // A page that answers a form does not stay at the address that the form was posted to.
  const target = action ?? answers?.action;
  const ticket = formTicket();
  return (
    <form method="post" action={target && href(target)} novalidate>
      <input type="hidden" name={FORM_TOKEN} value={formToken()} />
      {ticket && <input type="hidden" name={FORM_TICKET} value={ticket} />}
      {children}
    </form>
  );
}

interface Labelled {
  readonly name: string;
  readonly label: string;
  readonly hint?: string;
}

type Control = Pick<InputHTMLAttributes, 'id' | 'name' | 'aria-invalid' | 'aria-describedby'>;

function Field({
  name,
  label,
  hint,
  control,
}: Labelled & { control: (wiring: Control) => VNode }): VNode {
  const fault = useContext(FaultContext);
  const isAtFault = fault.field === name;
  const described = [
    hint && `${name}-hint`,
    isAtFault && (fault.text ? `${name}-fault` : 'refusal'),
  ];
  return (
    <div class="field">
      <label for={name}>{label}</label>
      {hint && (
        <p class="hint" id={`${name}-hint`}>
          {hint}
        </p>
      )}
      {isAtFault && fault.text && (
        <p class="fault" id={`${name}-fault`}>
          {fault.text}
        </p>
      )}
      {control({
        id: name,
        name,
        'aria-invalid': isAtFault || undefined,
        'aria-describedby': described.filter(Boolean).join(' ') || undefined,
      })}
    </div>
  );
}

/** A refused form shows what was typed into it, in place of the field's initial value. */
function useValue(name: string, value: string | number | null | undefined): string {
  const { posted, showing } = useVisit();
  if (showing === 'later' && isSecretField(name)) return '';
  return posted?.has(name) ? posted.exact(name) : String(value ?? '');
}

/** A hidden field, which keeps what it was posted with. */
export function Carried({ name, value }: Pick<TextProps, 'name' | 'value'>): VNode {
  return <input type="hidden" name={name} value={useValue(name, value)} />;
}

interface TextProps extends Labelled {
  readonly value?: string | number | null;
  readonly required?: boolean;
  readonly autocomplete?: string;
  readonly kind?: 'text' | 'number' | 'date' | 'email';
  readonly maxLength?: number;
  /** A refused form leaves this field empty, as it does a password. */
  readonly isSecret?: boolean;
  /** The id of a `datalist`. */
  readonly suggestions?: string;
}

const KEYBOARDS = { text: undefined, date: undefined, number: 'numeric', email: 'email' } as const;

export function TextField({
  value,
  required,
  autocomplete = 'off',
  kind = 'text',
  suggestions,
  maxLength,
  isSecret,
  ...labelled
}: TextProps): VNode {
  const shown = useValue(labelled.name, value);
  return (
    <Field
      {...labelled}
      control={(wiring) => (
        <input
          {...wiring}
          type={kind === 'date' ? 'date' : 'text'}
          inputmode={KEYBOARDS[kind]}
          value={isSecret ? '' : shown}
          maxlength={maxLength}
          required={required}
          autocomplete={autocomplete}
          autocapitalize="none"
          spellcheck={false}
          list={suggestions}
        />
      )}
    />
  );
}

export function TextArea({
  value,
  required,
  rows = 3,
  ...labelled
}: TextProps & { rows?: number }): VNode {
  const shown = useValue(labelled.name, value);
  return (
    <Field
      {...labelled}
      control={(wiring) => <textarea {...wiring} rows={rows} required={required} value={shown} />}
    />
  );
}

export function Select({
  value,
  options,
  ...labelled
}: TextProps & { options: Record<string, string> }): VNode {
  const shown = useValue(labelled.name, value);
  return (
    <Field
      {...labelled}
      control={(wiring) => (
        <select {...wiring}>
          {Object.entries(options).map(([option, label]) => (
            <option value={option} selected={option === shown}>
              {label}
            </option>
          ))}
        </select>
      )}
    />
  );
}

/** Never filled in again: a password does not travel back to the browser. */
export function PasswordField({
  autocomplete,
  ...labelled
}: Labelled & { autocomplete: 'current-password' | 'new-password' }): VNode {
  const { t } = useVisit();
  return (
    <Field
      {...labelled}
      control={(wiring) => (
        <div class="revealable">
          <input
            {...wiring}
            type="password"
            autocomplete={autocomplete}
            autocapitalize="none"
            spellcheck={false}
            required
          />
          <button
            type="button"
            class="quiet"
            data-reveals={labelled.name}
            aria-pressed="false"
            hidden
          >
            {t.controls.reveal}
            <span class="unseen"> {labelled.label}</span>
          </button>
        </div>
      )}
    />
  );
}

/** Several with one name and different values make a list. */
export function Checkbox({
  name,
  label,
  hint,
  value = 'yes',
  checked,
}: Labelled & { value?: string; checked?: boolean }): VNode {
  const { posted } = useVisit();
  const id = value === 'yes' ? name : `${name}-${value}`;
  return (
    <div class="choice">
      <input
        type="checkbox"
        id={id}
        name={name}
        value={value}
        checked={posted ? posted.all(name).includes(value) : checked}
        aria-describedby={hint && `${id}-hint`}
      />
      <label for={id}>{label}</label>
      {hint && (
        <p class="hint" id={`${id}-hint`}>
          {hint}
        </p>
      )}
    </div>
  );
}
