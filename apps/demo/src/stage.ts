import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassledgerClient, type Role } from '@passledger/client';
import type { HashingCost } from '@passledger/crypto';
import {
  Background,
  readSettings,
  startService,
  type Service,
  type Settings,
} from '@passledger/server';
import { simpleParser } from 'mailparser';
import { DemoClock } from './demo-clock';

/** This is far below the allowed minimum, because real hashing would delay the demo a minute. */
export const REHEARSAL_COST: HashingCost = { memoryKiB: 64, passes: 1, lanes: 1 };

/** The real service on loopback, with a clock to move and everyone's mail to read. */
export class Stage {
  readonly admin: PassledgerClient;
  readonly mailFolder: string;
  readonly keyFile: string;

  private constructor(
    public service: Service,
    readonly clock: DemoClock,
    private readonly settings: Settings,
    /** Once it is aborted, whatever script is playing throws at its next step. */
    readonly signal?: AbortSignal,
  ) {
    this.mailFolder = join(settings.dataDir, 'mail');
    this.keyFile = join(settings.dataDir, 'admin.key');
    this.admin = this.clientFor(readFileSync(this.keyFile, 'utf8').trim());
  }

  static async open(
    folder: string,
    startsAt: number,
    { port = '0', signal }: { port?: string; signal?: AbortSignal } = {},
  ): Promise<Stage> {
    // The environment is ignored, because it may name a real store or mail server.
    const settings = readSettings({
      PASSLEDGER_DATA_DIR: folder,
      PASSLEDGER_PORT: port,
      PASSLEDGER_LDAP_PORT: '0',
      PASSLEDGER_LOG_LEVEL: 'error',
    });
    const clock = new DemoClock(startsAt);
    const service = await startService({ ...settings, hashing: REHEARSAL_COST }, { clock });
    return new Stage(service, clock, settings, signal);
  }

  /** Restarts at the real hashing cost. Each password is hashed again at its next use. */
  async openToVisitors(): Promise<void> {
    const port = Number(new URL(this.service.url).port);
    await this.service.stop();
    this.service = await startService({ ...this.settings, port }, { clock: this.clock });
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
    const { mail, scheduledCommands, announcements } = this.service.app.get(Background);
    await mail.wake();
    this.clock.set(time);
    await scheduledCommands.wake();
    await announcements.wake();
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
