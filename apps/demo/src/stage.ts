import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassledgerClient, type Role } from '@passledger/client';
import { Background, readSettings, startService, type Service } from '@passledger/server';
import { simpleParser } from 'mailparser';
import { DemoClock } from './demo-clock';

/** The real service on loopback, with a clock to move and everyone's mail to read. */
export class Stage {
  readonly admin: PassledgerClient;
  readonly mailFolder: string;
  readonly keyFile: string;

  private constructor(
    readonly service: Service,
    readonly clock: DemoClock,
    folder: string,
    /** Once it is aborted, whatever script is playing throws at its next step. */
    readonly signal?: AbortSignal,
  ) {
    this.mailFolder = join(folder, 'mail');
    this.keyFile = join(folder, 'admin.key');
    this.admin = this.clientFor(readFileSync(this.keyFile, 'utf8').trim());
  }

  static async open(
    folder: string,
    startsAt: number,
    { port = '0', signal }: { port?: string; signal?: AbortSignal } = {},
  ): Promise<Stage> {
    // None of the caller's settings, which may name a real store or mail server.
    const settings = readSettings({
      PASSLEDGER_DATA_DIR: folder,
      PASSLEDGER_PORT: port,
      PASSLEDGER_LDAP_PORT: '0',
      PASSLEDGER_LOG_LEVEL: 'error',
    });
    const clock = new DemoClock(startsAt);
    return new Stage(await startService(settings, { clock }), clock, folder, signal);
  }

  clientFor(key?: string): PassledgerClient {
    this.signal?.throwIfAborted();
    return new PassledgerClient({ url: this.service.url, key });
  }

  async backend(name: string, ...roles: Role[]): Promise<PassledgerClient> {
    return this.clientFor((await this.admin.createClient({ name, roles })).key);
  }

  /** Moves the clock, and lets the service do what has become due. */
  async goTo(time: number): Promise<void> {
    this.signal?.throwIfAborted();
    const { mail, duties } = this.service.app.get(Background);
    await mail.wake();
    this.clock.set(time);
    await duties.wake();
  }

  /** The token in the newest link that was mailed to an address. */
  async linkMailedTo(address: string): Promise<string> {
    await this.service.app.get(Background).mail.wake();
    const files = readdirSync(this.mailFolder).filter((name) => name.includes('-link'));
    for (const file of files.sort().reverse()) {
      const { to, text = '' } = await simpleParser(readFileSync(join(this.mailFolder, file)));
      const token = /\/(?:claim|recover)\/(\S+)/.exec(text)?.[1];
      if (token && [to].flat()[0]?.value[0]?.address === address) return token;
    }
    throw new Error(`No link was mailed to ${address}.`);
  }
}
