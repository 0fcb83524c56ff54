import type { ComponentChildren, VNode } from 'preact';
import { UNSENT_PATH } from '../forms/unsent-forms';
import { useVisit } from '../visit';

export type Tone = 'good' | 'info' | 'warning' | 'bad';

export function Callout({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return <div class={`callout ${tone}`}>{children}</div>;
}

export function Badge({ tone, children }: { tone: Tone; children: ComponentChildren }): VNode {
  return <span class={`badge ${tone}`}>{children}</span>;
}

interface NoticeProps {
  readonly texts: Readonly<Record<string, string>>;
  /** By default good news, unless the code says that something has ended. */
  readonly tone?: Tone;
}

/** Says what the last form did. The URL only names one of our texts, so it cannot inject its own. */
export function Notice({ texts, tone }: NoticeProps): VNode | null {
  const { query, problem } = useVisit();
  const code = query.exact('notice');
  if (problem || !Object.hasOwn(texts, code)) return null;
  return (
    <p class={`callout ${tone ?? (code.endsWith('-ended') ? 'info' : 'good')}`} role="status">
      {texts[code]}
    </p>
  );
}

/** Says that a form came after its session had ended: while signing in, and back at the form. */
export function NotSent(): VNode | null {
  const { t, query, isUnsent } = useVisit();
  if (!isUnsent && !query.exact('next').startsWith(UNSENT_PATH)) return null;
  return (
    <p class="callout warning" role="alert">
      <strong>{t.forms.notSent}</strong> {isUnsent ? t.forms.restored : t.forms.signInFirst}
    </p>
  );
}

/** Why the form was refused. It takes the focus, and each reason leads to the field at fault. */
export function Refusal({ reasons, field }: { reasons: readonly string[]; field?: string }): VNode {
  const { t } = useVisit();
  return (
    <div id="refusal" class="callout bad" role="alert" tabindex={-1} autofocus>
      <h2>{t.frame.refused}</h2>
      {reasons.map((reason) => (
        <p>{field ? <a href={`#${field}`}>{reason}</a> : reason}</p>
      ))}
    </div>
  );
}

export function Facts({
  facts,
}: {
  facts: readonly (readonly [string, ComponentChildren] | false)[];
}): VNode {
  return (
    <dl class="facts">
      {facts.map(
        (fact) =>
          fact && (
            <div>
              <dt>{fact[0]}</dt>
              <dd>{fact[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Card({ title, children }: { title?: string; children: ComponentChildren }): VNode {
  return (
    <section class="card">
      {title && <h2>{title}</h2>}
      {children}
    </section>
  );
}

/** Advice on keeping a secret, which is left out once Reload or Back has lost that secret. */
export function WithSecret({ children }: { children: ComponentChildren }): VNode | null {
  return useVisit().showing === 'later' ? null : <>{children}</>;
}

/** Preact types this attribute as a boolean, and leaves a false one out. */
const UNTRANSLATED: object = { translate: 'no' };

/** A password or key, exactly as it must be typed: no translation, ligature or added hyphen. */
export function Secret({ value }: { value: string }): VNode {
  const { t, showing } = useVisit();
  if (showing === 'later') return <Callout tone="info">{t.forms.secretShown}</Callout>;
  return (
    <div class={value.includes('\n') ? 'secret several' : 'secret'}>
      <code id="secret" lang="en" {...UNTRANSLATED}>
        {value}
      </code>
      <button
        type="button"
        class="quiet"
        data-copies="secret"
        data-done={t.controls.copied}
        aria-live="polite"
        hidden
      >
        {t.controls.copy}
      </button>
    </div>
  );
}
