import { join } from 'node:path';
import axe from 'axe-core';
import type { Page } from 'playwright-core';

const LOOKS = [
  { width: 1280, colorScheme: 'light', rules: undefined },
  // The other rules do not depend on size or colour.
  {
    width: 360,
    colorScheme: 'dark',
    rules: ['color-contrast', 'target-size', 'link-in-text-block'],
  },
] as const;

/** Collects what is wrong with the pages that it is shown. SCREENSHOTS names a folder for pictures. */
export class Inspector {
  readonly faults: string[] = [];

  constructor(readonly page: Page) {
    const isOwn = (url: string) => /^(data:|http:\/\/(127\.0\.0\.1|localhost):)/.test(url);
    page.on('pageerror', (error) => this.faults.push(error.message));
    page.on(
      'console',
      (message) => /Content.Security/.test(message.text()) && this.faults.push(message.text()),
    );
    page.on('request', (request) => isOwn(request.url()) || this.faults.push(request.url()));
  }

  async inspect(name: string) {
    const { page, faults } = this;
    await page.evaluate(axe.source);
    for (const { width, colorScheme, rules } of LOOKS) {
      await page.setViewportSize({ width, height: 720 });
      await page.emulateMedia({ colorScheme });
      const options = JSON.stringify({ runOnly: rules, resultTypes: ['violations'] });
      const { violations } = await page.evaluate<axe.AxeResults>(`axe.run(${options})`);
      faults.push(
        ...violations.map(({ id, nodes }) => `${name}, ${colorScheme}: ${id} ${nodes[0].html}`),
      );
      const drawn = await page.evaluate<number>('document.documentElement.scrollWidth');
      if (drawn > width) faults.push(`${name} is ${drawn} px wide at ${width} px`);
      const folder = process.env.SCREENSHOTS;
      if (folder)
        await page.screenshot({ path: join(folder, `${name}-${width}.png`), fullPage: true });
    }
  }

  /** Fills in fields by name and presses the form's own button, in any language. */
  async send(fields: Record<string, string> = {}, button = 'main form button:not([type])') {
    const { page } = this;
    for (const [name, value] of Object.entries(fields)) await page.fill(`[name="${name}"]`, value);
    await Promise.all([page.waitForEvent('load'), page.locator(button).first().click()]);
  }
}
