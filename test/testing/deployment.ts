import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { simpleParser } from 'mailparser';
import { eventually } from '../../libs/storage/src/testing/stores';
import { Passledger, passledger, type Launch } from './executable';
import { World } from './world';

/** The setting that has the executable load these scripts from this folder before it starts. */
export function preloading(...scripts: string[]) {
  const paths = ['keep-priority.cjs', ...scripts].map((name) => join(__dirname, name));
  return { NODE_OPTIONS: paths.map((path) => `--require ${JSON.stringify(path)}`).join(' ') };
}

/** A `World` whose service is the built executable, on the real clock. */
export class Deployment extends World {
  process!: Passledger;
  /** How long to wait for a mail, if not as long as `eventually` does. */
  mailPatienceMs?: number;
  private address = '';

  override get url() {
    return this.address;
  }

  file(name: string) {
    return join(this.dataDir, name);
  }

  override async start(launch?: Launch) {
    this.process = new Passledger(['serve'], this.here(launch));
    this.address = await this.process.listening();
    this.adminKey ||= readFileSync(this.file('admin.key'), 'utf8').trim();
  }

  override async stop() {
    await this.process?.signal('SIGTERM');
  }

  kill() {
    return this.process.signal('SIGKILL');
  }

  /** Runs a command with this deployment's settings. */
  run(args: string[], launch?: Launch) {
    return passledger(args, this.here(launch));
  }

  here(launch: Launch = {}): Launch {
    const env = {
      ...preloading(),
      PASSLEDGER_DATA_DIR: this.dataDir,
      PASSLEDGER_PORT: '0',
      ...(this.address && { PASSLEDGER_URL: this.address, PASSLEDGER_API_KEY: this.adminKey }),
    };
    return { ...launch, env: { ...env, ...this.env, ...launch.env } };
  }

  override async linkToken(accountName: string, kind: 'claim' | 'recover' = 'claim') {
    const causes = kind === 'claim' ? /PasswordIssued|ResetPerformed/ : /RecoveryRequested/;
    const cause = (await this.events(accountName)).findLast(({ type }) => causes.test(type));
    return eventually(async () => {
      const files = existsSync(this.file('mail')) ? readdirSync(this.file('mail')) : [];
      const file = files.find((name) => name.includes(cause.id) && name.includes('-link'));
      if (!file) throw new Error(`No ${kind} link was mailed for ${accountName}.`);
      const { text } = await simpleParser(readFileSync(this.file(`mail/${file}`)));
      return new RegExp(`/${kind}/(\\S+)`).exec(text!)![1];
    }, this.mailPatienceMs);
  }
}

/** Call in a `describe`. Makes deployments, not yet started, that end with their test. */
export function useDeployments() {
  const made: Deployment[] = [];
  afterEach(() => Promise.all(made.splice(0).map((each) => each.destroy())));
  return (env: Record<string, string> = {}) => {
    const deployment = new Deployment({ PASSLEDGER_STORE_URL: '', ...env });
    made.push(deployment);
    return deployment;
  };
}
