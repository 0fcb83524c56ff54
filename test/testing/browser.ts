import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const onPath = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = (process.env.CHROME_BIN ? [process.env.CHROME_BIN] : onPath).find((path) =>
  existsSync(path),
);

const MISSING = 'Chromium was not found: put it on PATH, or set CHROME_BIN.';

/** Without a browser these tests fail in CI, and are skipped aloud elsewhere. */
export function describeInBrowser(name: string, tests: () => void) {
  if (executablePath) return describe(name, tests);
  if (process.env.CI === 'true') throw new Error(MISSING);
  process.stderr.write(`SKIPPED the browser tests "${name}". ${MISSING}\n`);
  describe.skip(name, tests);
}

export function launchBrowser() {
  return chromium.launch({
    executablePath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
}

/** Tabs to the control with this label or text, which fails if the keyboard cannot reach it. */
export async function tabTo(page: Page, name: string) {
  const control = page
    .locator('main')
    .getByLabel(name, { exact: true })
    .or(page.getByRole('button', { name, exact: true }))
    .or(page.getByRole('link', { name, exact: true }));
  await control.first().waitFor();
  for (let presses = 0; presses < 60; presses++) {
    await page.keyboard.press('Tab');
    if (await control.and(page.locator(':focus')).count()) return;
  }
  throw new Error(`The keyboard does not reach "${name}".`);
}

export async function typeInto(page: Page, fields: Record<string, string>) {
  for (const [label, text] of Object.entries(fields)) {
    await tabTo(page, label);
    await page.keyboard.insertText(text);
  }
}

/** Presses a button or follows a link, and waits for the next page. */
export async function press(page: Page, name: string) {
  await tabTo(page, name);
  await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
}

/** Opens a page that needs a session, and signs in on the way to it. */
export async function signIn(page: Page, url: string, accountName: string, password: string) {
  await page.goto(url);
  await typeInto(page, { 'Account name or mail address': accountName, Password: password });
  await press(page, 'Sign in');
}
