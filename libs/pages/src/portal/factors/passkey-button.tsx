import { invalid, type Form } from '@passledger/http';
import type { VNode } from 'preact';
import { useVisit } from '../../visit';

const ANSWER = 'credential';

/** What passkeys.js put into the form; undefined if the button was not used. */
export function passkeyAnswerIn(form: Form): object | undefined {
  const written = form.text(ANSWER);
  if (written === undefined) return undefined;
  try {
    return { ...(JSON.parse(written) as object) };
  } catch {
    throw invalid('The passkey could not be read.', ANSWER);
  }
}

/** Signs a challenge that it fetches from the path `challenges`. With no path, it creates a passkey. */
export function PasskeyButton({ challenges }: { challenges?: string }): VNode {
  const { t, href, asset } = useVisit();
  const { passkey } = t.factors;
  return (
    <div
      class="passkey"
      id={ANSWER}
      data-challenges={challenges && href(challenges)}
      data-failed={passkey.failed}
      data-duplicate={passkey.duplicate}
    >
      <input type="hidden" name={ANSWER} />
      <button class={challenges && 'quiet'} type={challenges ? 'button' : undefined} hidden>
        {challenges ? passkey.use : passkey.create}
      </button>
      <p role="alert">{passkey.unsupported}</p>
      <script type="module" src={asset('passkeys.js')} />
    </div>
  );
}

/** Why no passkey works at the address that the browser came to, and where one does. */
export function PasskeysElsewhere({ path }: { path: string }): VNode {
  const { t, href, passkeySite } = useVisit();
  const { passkey } = t.factors;
  if (!passkeySite) return <p class="hint">{passkey.nowhere}</p>;
  return (
    <p class="hint">
      {passkey.elsewhere} <a href={passkeySite.origin + href(path)}>{passkeySite.origin}</a>
    </p>
  );
}
