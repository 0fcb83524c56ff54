/* global document, window, navigator, fetch, URLSearchParams, atob, btoa */
// Carries WebAuthn's messages between the server, which writes them as JSON, and the browser.

const bytes = (text) =>
  Uint8Array.from(atob(text.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
const text = (buffer) =>
  btoa(String.fromCharCode(...new Uint8Array(buffer)))
    .replaceAll('+', '-')
    .replaceAll('/', '_')
    .replaceAll('=', '');
const withId = (each) => ({ ...each, id: bytes(each.id) });

async function create(form) {
  const options = JSON.parse(form.elements.options.value);
  const credential = await navigator.credentials.create({
    publicKey: {
      ...options,
      challenge: bytes(options.challenge),
      user: withId(options.user),
      excludeCredentials: options.excludeCredentials.map(withId),
    },
  });
  const transports = credential.response.getTransports?.();
  return written(credential, ['clientDataJSON', 'attestationObject'], { transports });
}

/** The challenge is fetched only now, so that a second tab cannot have replaced it. */
async function get(form, challenges) {
  const body = new URLSearchParams({ formToken: form.elements.formToken.value });
  const response = await fetch(challenges, { method: 'POST', body, redirect: 'error' });
  const { options } = await response.json();
  const credential = await navigator.credentials.get({
    publicKey: {
      ...options,
      challenge: bytes(options.challenge),
      allowCredentials: options.allowCredentials.map(withId),
    },
  });
  return written(credential, ['clientDataJSON', 'authenticatorData', 'signature']);
}

function written({ id, type, response }, parts, more) {
  const encoded = Object.fromEntries(parts.map((part) => [part, text(response[part])]));
  return JSON.stringify({ id, rawId: id, type, response: { ...encoded, ...more } });
}

for (const control of window.PublicKeyCredential ? document.querySelectorAll('.passkey') : []) {
  const [answer, button, status] = ['input', 'button', '[role=alert]'].map((part) =>
    control.querySelector(part),
  );
  const { form } = button;
  const { challenges, failed, duplicate } = control.dataset;
  status.textContent = '';
  button.hidden = false;
  button.addEventListener('click', async (event) => {
    event.preventDefault();
    if (![...form.querySelectorAll('[required]')].every((field) => field.reportValidity())) return;
    status.textContent = '';
    try {
      answer.value = await (challenges ? get(form, challenges) : create(form));
      form.requestSubmit();
    } catch (error) {
      status.textContent = error.name === 'InvalidStateError' ? duplicate : failed;
    }
  });
}
