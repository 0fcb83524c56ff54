/* global document, window, navigator, fetch, URLSearchParams, AbortController, setTimeout, clearTimeout */
// Conveniences only: every page works without this file.

const PAUSE_MS = 250;
const RESEND_AFTER_MS = 8000;

// Reload and Back then fetch the form's page, where they would post the form again.
const { address } = document.body.dataset;
if (address) window.history.replaceState(null, '', address);

// A browser may keep a page in memory for Back, and that must not bring a secret back.
window.addEventListener('pageshow', ({ persisted }) => {
  if (persisted && document.getElementById('secret')) window.location.reload();
});

for (const button of document.querySelectorAll('[data-reveals]')) {
  const input = document.getElementById(button.dataset.reveals);
  const reveal = (shown) => {
    input.type = shown ? 'text' : 'password';
    button.setAttribute('aria-pressed', String(shown));
  };
  button.hidden = false;
  button.addEventListener('click', () => reveal(input.type === 'password'));
  // Hide the password again before sending, or the browser would save it as ordinary text.
  input.form.addEventListener('submit', () => reveal(false));
}

for (const button of document.querySelectorAll('[data-copies]')) {
  button.hidden = !navigator.clipboard;
  button.addEventListener('click', async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copies).textContent);
    button.textContent = button.dataset.done;
  });
}

// A double click would spend a link or a temporary password, and then show the second refusal.
for (const form of document.querySelectorAll('form[method=post]')) {
  let sentAt = -Infinity;
  form.addEventListener('submit', (event) => {
    if (event.timeStamp - sentAt < RESEND_AFTER_MS) event.preventDefault();
    else sentAt = event.timeStamp;
  });
  window.addEventListener('pageshow', () => (sentAt = -Infinity));
}

const checklist = document.querySelector('[data-checks]');
if (checklist) followTyping(checklist, document.getElementById('newPassword'));

/** Asks the server's own checker, so the list cannot disagree with it. */
function followTyping(list, input) {
  let timer;
  let asking;

  /** Without `broken`, every rule is shown as not yet checked. */
  const show = (broken) => {
    const unmet = [];
    for (const item of list.querySelectorAll('[data-rule]')) {
      const passed = broken && !item.dataset.onSaving ? 'met' : 'unknown';
      item.dataset.state = broken?.includes(item.dataset.rule) ? 'unmet' : passed;
      item.firstElementChild.textContent = list.dataset[item.dataset.state] ?? '';
      if (item.dataset.state === 'unmet') unmet.push(item.textContent);
    }
    const status = list.querySelector('[role=status]');
    const summary = broken ? (unmet[0] ?? list.dataset.allMet) : '';
    if (status.textContent !== summary) status.textContent = summary;
  };

  const ask = async ({ signal }) => {
    const formToken = input.form.elements.formToken.value;
    const body = new URLSearchParams({ formToken, password: input.value });
    try {
      const response = await fetch(list.dataset.checks, {
        method: 'POST',
        body,
        signal,
        redirect: 'error',
      });
      show((await response.json()).broken);
    } catch {
      if (!signal.aborted) show();
    }
  };

  input.addEventListener('input', () => {
    clearTimeout(timer);
    asking?.abort();
    asking = new AbortController();
    if (input.value) timer = setTimeout(ask, PAUSE_MS, asking);
    else show();
  });
}
