import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { simpleParser } from 'mailparser';
import { pino } from 'pino';
import { TOKEN_COST, World } from '../../testing/world';

/** The folder of another built checkout, such as a release's, to try in place of this one. */
export const CHECKOUT = process.env.PASSLEDGER_TEST_CHECKOUT || undefined;

const built = (file: string) =>
  createRequire(__filename)(resolve(CHECKOUT!, 'dist/apps/server/src', file));

export interface Link {
  to: string;
  kind: string;
  token: string;
}

/** A service that is known only by its HTTP interface and the mail that it sends. */
export class Stage extends World {
  private unread: Link[] = [];
  private sorting = Promise.resolve();

  override async start() {
    if (!CHECKOUT) await super.start();
    else {
      const env = { PASSLEDGER_DATA_DIR: this.dataDir, PASSLEDGER_PORT: '0', ...this.env };
      const settings = built('settings').readSettings(env);
      this.service = await built('service').startService(
        { ...settings, hashing: { ...settings.hashing, ...TOKEN_COST } },
        { clock: this.clock, logger: pino({ enabled: false }) },
      );
    }
    this.adminKey = readFileSync(join(this.dataDir, 'admin.key'), 'utf8').trim();
  }

  override get background() {
    return CHECKOUT
      ? this.service.app.get(built('background/background').Background)
      : super.background;
  }

  /** The links that have come for one account since this was last asked. */
  async linksFor(name: string) {
    await this.background.mail.wake();
    await (this.sorting = this.sorting.then(() => this.sortMail()));
    const links = this.unread.filter(({ to }) => to.startsWith(`${name}@`));
    this.unread = this.unread.filter((link) => !links.includes(link));
    return links;
  }

  private async sortMail() {
    const folder = join(this.dataDir, 'mail');
    for (const file of readdirSync(folder).filter((name) => name.endsWith('.eml'))) {
      const path = join(folder, file);
      if (file.includes('-link')) {
        const { to, text } = await simpleParser(readFileSync(path));
        const [, kind, token] = /^http\S+\/([\w-]+)\/(\S+)$/m.exec(text!)!;
        this.unread.push({ to: [to].flat()[0]!.value[0].address!, kind, token });
      }
      rmSync(path);
    }
  }
}
